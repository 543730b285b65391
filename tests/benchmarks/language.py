"""Bits a character, selections a character and answer times of the language models."""

import random
import time
from collections import Counter
from importlib.util import find_spec
from math import log2
from statistics import fmean
from string import ascii_lowercase

from processing.language.composer import Draft, keyboard, press, wanted_key
from processing.language.layout import load_layout
from processing.language.lexicon import Lexicon
from processing.language.model import LanguageModel, load_language_model
from processing.language.transformer import DEFAULT_TRANSFORMER
from tests.benchmarks.figure import Figure
from tests.benchmarks.sentences import ENGLISH, FRENCH


def bits_per_character(model: LanguageModel, texts: tuple[str, ...]) -> tuple[float, float]:
    """Each text from its start, with a final space; and the slowest answer, in CPU seconds."""
    bits, slowest_s = [], 0.0
    for text in texts:
        for index, character in enumerate(text + " "):
            started_s = time.process_time()
            bits.append(-log2(model.next_characters(text[:index])[character]))
            slowest_s = max(slowest_s, time.process_time() - started_s)
    return sum(bits) / len(bits), slowest_s


def selections_per_character(
    model: LanguageModel | None, language: str, texts: tuple[str, ...]
) -> float:
    """For a writer who makes no mistake and misses no suggestion."""
    layout, selections = load_layout("writing", language), 0
    for text in texts:
        draft = Draft()
        while key := wanted_key(text, draft, keyboard(layout, draft, model)):
            draft, selections = press(draft, key)[0], selections + 1
    return selections / sum(map(len, texts))


def letter_entropy(texts: tuple[str, ...]) -> float:
    """The best that any model without context could do on these very texts."""
    counts = Counter(" ".join(texts) + " ")
    return -sum(n / counts.total() * log2(n / counts.total()) for n in counts.values())


def _figures(
    name: str, model: LanguageModel, language: str, texts: tuple[str, ...]
) -> list[Figure]:
    # Sentence by sentence, so that the second measure finds the transformer's answers cached.
    each = [
        (*bits_per_character(model, (text,)), selections_per_character(model, language, (text,)))
        for text in texts
    ]
    each_bits, each_slowest_s, each_selections = zip(*each, strict=True)
    bits = fmean(each_bits, [len(text) + 1 for text in texts])
    selections, slowest_s = fmean(each_selections, list(map(len, texts))), max(each_slowest_s)
    return [
        Figure(
            f"{name}, bits a character", f"{bits:.2f}", f"letter counts {letter_entropy(texts):.2f}"
        ),
        Figure(
            f"{name}, slowest answer on one core",
            f"{slowest_s:.3f} s",
            "",
            "under 1 s",
            slowest_s < 1,
        ),
        Figure(
            f"{name}, selections a character",
            f"{selections:.2f}",
            f"no model {selections_per_character(None, language, texts):.2f}",
        ),
    ]


def measure() -> list[Figure]:
    figures = []
    for language, texts in (("en", ENGLISH), ("fr", FRENCH)):
        figures += _figures(f"Built-in {language}", load_language_model(language), language, texts)
    earlier, later = ENGLISH[::2], ENGLISH[1::2]
    taught = load_language_model("en", Lexicon().learn("\n".join(earlier)))
    generator = random.Random(0)
    codes = tuple("".join(generator.choices(ascii_lowercase, k=8)) for _ in range(50))
    plain = load_language_model("en")
    figures += [
        Figure(
            "Built-in en after learning half the sentences, bits a character on the others",
            f"{bits_per_character(taught, later)[0]:.2f}",
            f"before {bits_per_character(plain, later)[0]:.2f}",
        ),
        Figure(
            "Built-in en, bits a character of eight random letters",
            f"{bits_per_character(plain, codes)[0]:.2f}",
            f"36 equal keys {log2(36):.2f}",
        ),
    ]
    if find_spec("transformers") and find_spec("torch"):
        mixed = load_language_model("en", transformer=DEFAULT_TRANSFORMER)
        for name, model in (("With distilgpt2", mixed), ("Without", plain)):
            figures += _figures(f"{name}, every fourth sentence", model, "en", ENGLISH[::4])
    return figures
