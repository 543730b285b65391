"""Which words to offer, and how likely each key is to be the writer's next."""

from collections.abc import Iterable, Mapping, Sequence
from math import prod

from processing.language import symbols
from processing.language.draft import CLOSERS, Draft
from processing.language.lexicon import MAX_WORD_LENGTH
from processing.language.model import LanguageModel
from processing.language.text import lowered, unfinished_word

OVERLOOKED = 0.15
"""How often a writer spells on although their word is on offer."""
DELETED_AGAIN = 0.2
"""What remains of a symbol's probability once it has been deleted."""
MIN_BACK, MAX_BACK = 0.015, 0.5
DOUBT_DECAY = 0.3
"""An error usually gets corrected at once, so each later selection makes it less credible."""
COMMAND_SHARE = 0.004
SPEAK_SHARE = 0.1
"""Of word endings: a sentence has several words, and most sentences are meant to be heard."""
CLOSER_SHARE = 0.02
"""Of word endings, for each of . , ? and !"""
SPACE_AFTER_CLOSER = 0.8
"""The language model reads punctuation as a space, and would expect the next word at once."""
MIN_SHARE = 0.001
BLANK_SHARE = 1e-5
WAKE_SHARE = 0.001
LATER_PAGE_FLATNESS = 0.5
"""The model knows nothing of phrases or commands, which are half the reason to turn the page."""
_CANDIDATES_PER_SLOT = 4


def forecast(
    model: LanguageModel, text: str, slots: int
) -> tuple[dict[str, float], dict[str, float]]:
    """The words to offer, best first, and the characters, as shares of the next selection."""
    characters = dict(model.next_characters(text))
    typed = unfinished_word(text)
    if not slots or len(typed) > MAX_WORD_LENGTH:
        return {}, characters
    passed_over: set[str] = set()
    for length in range(len(typed) + 1):
        so_far = text[: len(text) - len(typed) + length]
        found = dict(model.completions(so_far, _CANDIDATES_PER_SLOT * slots))
        shares = {
            word: share * (OVERLOOKED if word in passed_over else 1)
            for word, share in found.items()
            if len(word) > length and symbols.is_nameable(word)
        }
        offered = sorted(shares, key=lambda word: -shares[word])[:slots]
        passed_over.update(offered)
    before = dict(characters)
    for word, share in shares.items():
        if (following := word[len(typed)]) in characters:
            spelled = share * (OVERLOOKED if word in offered else 1)
            least = before[following] * OVERLOOKED**2
            characters[following] = max(least, characters[following] - found[word] + spelled)
    words = {word: shares[word] * (1 - OVERLOOKED) for word in offered}
    total = sum(words.values()) + sum(characters.values())
    return _scaled(words, 1 / total), _scaled(characters, 1 / total)


def key_prior(
    keys: Sequence[str],
    routes: Mapping[str, str],
    draft: Draft,
    words: Mapping[str, float],
    characters: Mapping[str, float],
) -> dict[str, float]:
    """A page key weighs as much as everything that `routes` reaches through it."""
    if draft.text.endswith(CLOSERS):
        words = _scaled(words, 1 - SPACE_AFTER_CLOSER)
        characters = {**_scaled(characters, 1 - SPACE_AFTER_CLOSER), " ": SPACE_AFTER_CLOSER}

    def share(symbol: str) -> float:
        if symbol.startswith(symbols.WORD):
            return words[symbols.text_of(symbol)]
        if symbol in CLOSERS:
            return CLOSER_SHARE * (0.5 if draft.spaced else characters[" "])
        if len(symbol) == 1:
            return characters.get(symbols.text_of(symbol), 0.0)
        if symbol.startswith((symbols.PHRASE, symbols.SAY)):
            return 0.0 if unfinished_word(draft.text) else MIN_SHARE
        if symbol == symbols.SPEAK and draft.text.strip():
            ended = characters.get(" ", 0.0) if unfinished_word(draft.text) else 1.0
            return max(COMMAND_SHARE, SPEAK_SHARE * ended)
        return COMMAND_SHARE

    weights = {key: share(key) for key in keys if key != symbols.BACK}
    for symbol, page_key in routes.items():
        weights[page_key] += share(symbol)
    if draft.page != 1:
        # The writer came for something that the first page lacks, unless they came by mistake.
        home = symbols.page_key(1)
        came_for = {key: 0.0 if key == home else weight for key, weight in weights.items()}
        weights = {
            key: (1 - LATER_PAGE_FLATNESS) * weight + LATER_PAGE_FLATNESS / len(weights)
            for key, weight in _normalised(came_for).items()
        }
        if home in weights:
            weights[home] += 0.1 + draft.doubt
    if draft.deleted in weights:
        weights[draft.deleted] *= max(DELETED_AGAIN, draft.doubt)
    prior = _normalised(
        {
            key: BLANK_SHARE if symbols.is_blank(key) else max(weight, MIN_SHARE)
            for key, weight in weights.items()
        }
    )
    if symbols.BACK in keys:
        back = _back_share(draft)
        prior = {**_scaled(prior, 1 - back), symbols.BACK: back}
    return {key: prior[key] for key in keys}


def sleeping_prior(keys: Sequence[str]) -> dict[str, float]:
    """The other keys do nothing, and are there to absorb what chance selects."""
    others = (1 - WAKE_SHARE) / (len(keys) - 1)
    return {key: WAKE_SHARE if key == symbols.WAKE else others for key in keys}


def letter_prior(model: LanguageModel, text: str, keys: Iterable[str]) -> dict[str, float]:
    """Weighs the keys of a plain matrix. In `text`, a space may be written as on its key."""
    characters = model.next_characters(lowered(text).replace("_", " "))
    return _normalised(
        {key: max(characters.get(symbols.text_of(key), 0.0), MIN_SHARE) for key in keys}
    )


def _back_share(draft: Draft) -> float:
    if not draft.text:
        return MIN_SHARE
    recent = enumerate(reversed(draft.steps[-3:]))
    all_right = prod(1 - step.doubt * DOUBT_DECAY**age for age, step in recent)
    return min(MAX_BACK, MIN_BACK + 1 - all_right)


def _scaled(weights: Mapping[str, float], factor: float) -> dict[str, float]:
    return {key: weight * factor for key, weight in weights.items()}


def _normalised(weights: Mapping[str, float]) -> dict[str, float]:
    return _scaled(weights, 1 / (sum(weights.values()) or 1))
