"""A causal transformer that adds the sentence's context to the built-in model."""

import re
from collections import defaultdict
from copy import deepcopy
from functools import cache, lru_cache, partial
from inspect import signature
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.language import tokens
from processing.language.frequencies import FrequencyModel
from processing.language.text import lowered, sentences, unfinished_word

DEFAULT_TRANSFORMER = "distilbert/distilgpt2"
CONTEXT_CHARACTERS = 160
MAX_LETTERS = 16
"""Longer words are left to the built-in model."""
SHARE = 0.7
MAX_SHARE = 0.85
"""The built-in model always keeps a say, and with it every character keeps a chance."""
WORD_ENDS = 0.9
"""Assumed of a token that completes a known word; asking would cost a pass for each word."""


class Transformer:
    def __init__(self, tokenizer: Any, network: Any) -> None:
        self._tokenizer, self._network = tokenizer, network
        # The names that a network accepts vary with its kind and with the library's version.
        accepted = signature(network.forward).parameters
        self._memory_name = "cache" if "cache" in accepted else "past_key_values"
        self._options = {"logits_to_keep": 1} if "logits_to_keep" in accepted else {}
        # Some tokenizers drop the space of a first token, so each is decoded after another.
        anchor = tokenizer.encode("a", add_special_tokens=False)
        decode = partial(
            tokenizer.batch_decode, skip_special_tokens=True, clean_up_tokenization_spaces=False
        )
        skipped = len(decode([anchor])[0])
        count = min(len(tokenizer), network.get_output_embeddings().out_features)
        texts = [text[skipped:] for text in decode([[*anchor, token] for token in range(count)])]
        self._table = tokens.TokenTable(["" if "\ufffd" in text else text for text in texts])
        self._read = lru_cache(4)(self._pass_over_context)
        self._predict = lru_cache(64)(self._pass_over_path)
        self.continuations = lru_cache(256)(self._continuations)

    def _continuations(self, context: str, letters: str) -> tokens.Continuations:
        # A space belongs to the token that follows it.
        stem = context.rstrip(" ")
        return self._table.continuations(
            context[len(stem) :][:1] + letters, partial(self._predict, stem)
        )

    def _pass_over_context(self, context: str) -> tuple[np.ndarray, Any]:
        start = self._tokenizer.bos_token_id
        written = self._tokenizer.encode(context, add_special_tokens=False)
        return self._pass(written if start is None else [start, *written], None)

    def _pass_over_path(self, context: str, path: tokens.Path) -> np.ndarray:
        shares, memory = self._read(context)
        return self._pass(list(path), deepcopy(memory))[0] if path else shares

    def _pass(self, ids: list[int], memory: Any) -> tuple[np.ndarray, Any]:
        import torch

        options = {self._memory_name: memory, **self._options}
        with torch.no_grad():
            output = self._network(torch.tensor([ids]), use_cache=True, **options)
        return output.logits[0, -1].float().softmax(-1).numpy(), output[self._memory_name]


class MixedModel:
    """A word comes from one model or the other, and its letters so far say which."""

    def __init__(self, built_in: FrequencyModel, transformer: Transformer) -> None:
        self._built_in, self._transformer = built_in, transformer
        self._plain = lru_cache(64)(built_in.next_characters)

    def next_characters(self, text: str) -> dict[str, float]:
        share, found = self._opinion(text)
        return {
            character: (1 - share) * plain + share * found.characters.get(character, 0.0)
            for character, plain in self._plain(text).items()
        }

    def completions(self, text: str, count: int) -> list[tuple[str, float]]:
        share, found = self._opinion(text)
        typed = unfinished_word(lowered(text))
        shares: dict[str, float] = defaultdict(float)
        for word, plain in self._built_in.completions(text, 4 * count):
            shares[word] += (1 - share) * plain
        for ending, mass in {**found.endings, "": found.characters.get(" ", 0.0)}.items():
            if ends := self._built_in.stands_alone(typed + ending):
                shares[typed + ending] += share * mass * (WORD_ENDS * ends if ending else 1)
        return sorted(shares.items(), key=lambda item: (-item[1], item[0]))[:count]

    def _opinion(self, text: str) -> tuple[float, tokens.Continuations]:
        """The transformer's weight, and its probabilities given the letters so far."""
        text = lowered(text)
        typed = unfinished_word(text)
        if len(typed) > MAX_LETTERS:
            return 0.0, tokens.Continuations({}, {})
        before = text.removesuffix(typed)
        context, alphabet = _as_printed(before), self._plain(text)
        starts = self._transformer.continuations(context, "").characters
        found = self._transformer.continuations(context, typed)
        characters: dict[str, float] = defaultdict(float)
        for character, mass in found.characters.items():
            if character in alphabet and (typed or character.isalnum()):
                characters[character] += mass
            elif typed and not character.isalnum():
                characters[" "] += mass
        total = sum(characters.values())
        any_word = sum(mass for character, mass in starts.items() if character.isalnum())
        if not total or not any_word:
            return 0.0, tokens.Continuations({}, {})
        plain = prod(self._plain(before + typed[:n]).get(c, 1e-3) for n, c in enumerate(typed))
        odds = SHARE * total / any_word / ((1 - SHARE) * plain)
        return min(MAX_SHARE, odds / (1 + odds)), tokens.Continuations(
            {character: mass / total for character, mass in characters.items()},
            {ending: mass / total for ending, mass in found.endings.items()},
        )


def _as_printed(text: str) -> str:
    """The last of `text` in the case that the network was trained on, quoted as speech."""
    recent = (
        text if len(text) <= CONTEXT_CHARACTERS else text[-CONTEXT_CHARACTERS:].split(" ", 1)[-1]
    )
    printed = " ".join(sentence.capitalize() for sentence in sentences(recent) if sentence)
    gap = " " if printed and text[-1].isspace() else ""
    return '"' + re.sub(r"\bi\b", "I", printed) + gap


@cache
def load_transformer(name: str) -> Transformer:
    """The default model, which is downloaded once, or the one in the folder `name`."""
    folder = Path(name).expanduser()
    if name != DEFAULT_TRANSFORMER and not (folder / "config.json").is_file():
        raise DataError(
            tr(
                "{name} holds no transformer. Choose a folder with a config.json, or {default}.",
                name=name,
                default=DEFAULT_TRANSFORMER,
            )
        )
    try:
        import torch  # noqa: F401
        import transformers
    except (ImportError, OSError):
        raise DataError(
            tr(
                "The transformer is not installed. In Evoke's folder, run: {command}",
                command='pip install ".[transformer]"',
            )
        ) from None
    transformers.logging.disable_progress_bar()
    transformers.logging.set_verbosity_error()
    try:
        if name != DEFAULT_TRANSFORMER:
            return _opened(str(folder), offline=True)
        try:
            return _opened(name, offline=True)
        except (OSError, ValueError):
            return _opened(name, offline=False)
    # The hub, the tokenizers and the weights' reader each have errors of their own.
    except Exception as error:
        raise DataError(
            tr(
                "The transformer {name} cannot be loaded ({reason}). Check the folder, or the "
                "connection for a first download, or write without a transformer.",
                name=name,
                reason=str(error).strip().partition("\n")[0],
            )
        ) from error


def _opened(source: str, offline: bool) -> Transformer:
    from transformers import AutoModelForCausalLM, AutoTokenizer

    # Neither code nor pickles are taken from a model's folder.
    options: dict[str, Any] = {"local_files_only": offline, "trust_remote_code": False}
    network = AutoModelForCausalLM.from_pretrained(source, use_safetensors=True, **options)
    transformer = Transformer(AutoTokenizer.from_pretrained(source, **options), network.float())
    # A folder that loads but cannot predict must fail now, not in the middle of a sentence.
    transformer.continuations("a ", "a")
    return transformer
