"""The built-in language model: word frequencies, the writer's own words, spelling and chance.

A word comes from one of these sources, and its letters so far say which (Bayes' rule). So a name
soon follows spelling alone, and a code soon makes every character equally likely.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from math import prod
from string import ascii_lowercase, digits

from processing.language.lexicon import MAX_WORD_LENGTH, Lexicon
from processing.language.text import lowered, sentences, unfinished_word, words
from processing.language.vocabulary import Spelling, Vocabulary

ACCENTS = {"en": "", "fr": "àâçèéêëîïôùûüœ"}
ELISIONS = {"en": (), "fr": ("c", "d", "j", "l", "m", "n", "s", "t", "qu", "jusqu", "lorsqu")}
VOCABULARY_SIZE = 50_000
UNLISTED_SHARE = 0.03
CODE_SHARE = 0.02
"""Of words that are arbitrary characters, when the words before were ordinary."""
CODE_AFTER_CODE = 0.8
FLOOR_SHARE = 0.02
"""Spread evenly over the alphabet, however sure the sources are."""
MAX_OWN_SHARE = 0.4
_REMEMBERED_CHARACTERS = 200


@dataclass(frozen=True)
class _Sources:
    """Each source's weight once the letters of `prefix` are known.

    A vocabulary's weight is per unit of its mass. `elided` is what stands before the prefix in
    the same written word: `j'` in `j'ai`.
    """

    elided: str
    prefix: str
    vocabularies: list[tuple[Vocabulary, float]]
    spelling: float
    code: float


class FrequencyModel:
    def __init__(self, language: str, lexicon: Lexicon) -> None:
        self._elisions = tuple(stem + "'" for stem in ELISIONS[language])
        self._common, self._spelling = _word_list(language)
        own_letters = {c for word in lexicon.words for c in word if c.isalpha()}
        self._alphabet = sorted({*_alphabet(language), *own_letters})
        own = {word + " ": count for word, count in lexicon.words.items()}
        for word, count in lexicon.words.items():
            if elided := self._elided(word):
                rest = word.removeprefix(elided) + " "
                own[rest] = own.get(rest, 0) + count
        written = sum(own.values())
        # Even a short lexicon has weight enough for a name written once to be offered again.
        self._own = Vocabulary(own), min(MAX_OWN_SHARE, written / (written + 200))
        self._followers: dict[str, dict[str, int]] = defaultdict(dict)
        for pair, count in lexicon.pairs.items():
            first, _, second = pair.partition(" ")
            self._followers[first][second + " "] = count

    def next_characters(self, text: str) -> dict[str, float]:
        sources = self._sources(text)
        masses = dict.fromkeys(self._alphabet, sources.code / len(self._alphabet))
        for character, share in self._spelling.following(sources.prefix).items():
            masses[character] += sources.spelling * share
        for vocabulary, weight in sources.vocabularies:
            for character, mass in vocabulary.continuations(sources.prefix).items():
                if character in masses:
                    masses[character] += weight * mass
        scale = (1 - FLOOR_SHARE) / sum(masses.values())
        return {c: scale * mass + FLOOR_SHARE / len(masses) for c, mass in masses.items()}

    def completions(self, text: str, count: int) -> list[tuple[str, float]]:
        sources = self._sources(text)
        entries = {
            entry
            for vocabulary, _ in sources.vocabularies
            for entry in vocabulary.likeliest(sources.prefix, 2 * count)
        }
        shares = {
            sources.elided + entry.rstrip(): (1 - FLOOR_SHARE)
            * sum(weight * vocabulary.mass(entry) for vocabulary, weight in sources.vocabularies)
            for entry in entries
        }
        return sorted(shares.items(), key=lambda item: (-item[1], item[0]))[:count]

    def stands_alone(self, word: str) -> float:
        """How often `word` ends there, and not in an apostrophe like "don't"; 0 if unlisted."""
        alone = self._common.mass(word + " ")
        return alone and alone / (alone + self._common.mass(word + "'"))

    def _elided(self, word: str) -> str:
        return next((stem for stem in self._elisions if word.startswith(stem)), "")

    def _sources(self, text: str) -> _Sources:
        text = lowered(text[-_REMEMBERED_CHARACTERS:])
        word = unfinished_word(text)
        before = text.removesuffix(word)
        code_share = CODE_SHARE
        for earlier in words(before)[-3:]:
            was_code = self._weighed(earlier + " ", None, code_share).code
            code_share = CODE_SHARE + (CODE_AFTER_CODE - CODE_SHARE) * was_code
        return self._weighed(word, ["", *words(sentences(before)[-1])][-1], code_share)

    def _weighed(self, word: str, previous: str | None, code_share: float) -> _Sources:
        elided = self._elided(word)
        prefix = word.removeprefix(elided)
        personal = [self._own]
        if not elided and previous is not None and (followers := self._followers.get(previous)):
            seen = sum(followers.values())
            personal.insert(0, (Vocabulary(followers), seen / (seen + 2 * len(followers) + 2)))
        left, shares = 1 - code_share - UNLISTED_SHARE, []
        for vocabulary, share in [*personal, (self._common, 1.0)]:
            shares.append((vocabulary, left * share))
            left *= 1 - share
        judged = prefix[-MAX_WORD_LENGTH:]
        code = code_share / len(self._alphabet) ** len(judged)
        spelling = UNLISTED_SHARE * prod(
            self._spelling.following(judged[:index]).get(character, 1e-3)
            for index, character in enumerate(judged)
        )
        total = code + spelling + sum(share * known.mass(prefix) for known, share in shares)
        weights = [(vocabulary, share / total) for vocabulary, share in shares]
        return _Sources(elided, prefix, weights, spelling / total, code / total)


def _alphabet(language: str) -> str:
    return ascii_lowercase + ACCENTS[language] + digits + "' "


@cache
def _word_list(language: str) -> tuple[Vocabulary, Spelling]:
    import wordfreq

    letters = set(_alphabet(language)) - set(digits)
    weights: dict[str, float] = {}
    # wordfreq keeps words in bands one centibel apart, and French elisions without apostrophe.
    for centibels, band in enumerate(wordfreq.get_frequency_list(language)):
        for word in filter(letters.issuperset, band):
            weights[word + ("'" if word in ELISIONS[language] else " ")] = 10 ** (-centibels / 100)
        if len(weights) >= VOCABULARY_SIZE:
            break
    return Vocabulary(weights), Spelling(weights, _alphabet(language))
