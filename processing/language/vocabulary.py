"""Two ways to expect a word: from a list of known ones, and from how words are spelled."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

_LAST_CHARACTER = chr(0x10FFFF)


def span_of(entries: Sequence[str], prefix: str) -> slice:
    """Where the sorted `entries` begin with `prefix`."""
    return slice(bisect_left(entries, prefix), bisect_left(entries, prefix + _LAST_CHARACTER))


class Vocabulary:
    """Words with probabilities. Each entry includes its ending: `the ` or the elided `l'`."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self.entries = sorted(weights)
        shares = np.array([weights[entry] for entry in self.entries], dtype=float)
        self._shares = shares / shares.sum()

    def mass(self, prefix: str) -> float:
        """The probability that a word begins with `prefix`."""
        return float(self._shares[span_of(self.entries, prefix)].sum())

    def continuations(self, prefix: str) -> dict[str, float]:
        """The mass of `prefix` plus each character that can follow it."""
        span, masses = span_of(self.entries, prefix), {}
        index = span.start
        while index < span.stop:
            character = self.entries[index][len(prefix) : len(prefix) + 1]
            if character:
                masses[character] = self.mass(prefix + character)
            index = span_of(self.entries, prefix + character).stop if character else index + 1
        return masses

    def likeliest(self, prefix: str, count: int) -> list[str]:
        span = span_of(self.entries, prefix)
        shares = self._shares[span]
        best = (
            np.argpartition(-shares, count)[:count] if count < len(shares) else range(len(shares))
        )
        return [self.entries[span.start + index] for index in best]


class Spelling:
    """Each character given the three before it, with Witten-Bell smoothing, for unlisted words."""

    CONTEXT = 3

    def __init__(self, entries: Iterable[str], alphabet: str) -> None:
        self._text = " " + "".join(entries)
        self._alphabet = alphabet
        self._known: dict[str, dict[str, float]] = {}

    def following(self, prefix: str) -> dict[str, float]:
        return self._after((" " + prefix)[-self.CONTEXT :])

    def _after(self, context: str) -> dict[str, float]:
        if context not in self._known:
            if context:
                shorter = self._after(context[1:])
                counts = Counter(re.findall(re.escape(context) + "(.)", self._text))
            else:
                shorter = dict.fromkeys(self._alphabet, 1 / len(self._alphabet))
                counts = Counter(self._text)
            kinds = max(len(counts), 1)
            self._known[context] = {
                character: (counts[character] + kinds * share) / (counts.total() + kinds)
                for character, share in shorter.items()
            }
        return self._known[context]
