"""From a model of tokens to probabilities of characters.

Letters can be cut into tokens in many ways, and the last token may run past them. The probability
of a word's beginning is the sum over all of these, in any case.
"""

import heapq
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from processing.language.text import lowered
from processing.language.vocabulary import span_of

MAX_PATHS = 6
"""Each path costs a pass through the network."""
NEGLIGIBLE = 1e-3
ENDINGS_KEPT = 60

Path = tuple[int, ...]


@dataclass(frozen=True)
class Continuations:
    """The probability of some letters and then each character, or each likely rest of a token."""

    characters: dict[str, float]
    endings: dict[str, float]


class TokenTable:
    def __init__(self, texts: Sequence[str]) -> None:
        """`texts` has each token's text; empty for a token that writes nothing."""
        lower = [lowered(text) for text in texts]
        order = sorted((n for n, text in enumerate(lower) if text), key=lower.__getitem__)
        self._ids = np.array(order)
        self._texts = [lower[n] for n in order]

    def continuations(self, letters: str, predict: Callable[[Path], np.ndarray]) -> Continuations:
        """`predict` gives every token's probability after a path. The likeliest paths go first."""
        characters: dict[str, float] = defaultdict(float)
        endings: dict[str, float] = defaultdict(float)
        queue: list[tuple[float, Path, str]] = [(-1.0, (), letters)]
        for _ in range(MAX_PATHS):
            if not queue or -queue[0][0] < NEGLIGIBLE * sum(characters.values()):
                break
            negated, path, rest = heapq.heappop(queue)
            shares = -negated * predict(path)[self._ids].astype(float)
            for length in range(1, len(rest) + 1):
                for index in self._exactly(rest[:length]):
                    longer = (*path, int(self._ids[index]))
                    heapq.heappush(queue, (-shares[index], longer, rest[length:]))
            start, stop = self._exactly(rest).stop, span_of(self._texts, rest).stop
            for index in start + np.argsort(-shares[start:stop])[:ENDINGS_KEPT]:
                endings[self._texts[index][len(rest) :]] += float(shares[index])
            while start < stop:
                span = span_of(self._texts, self._texts[start][: len(rest) + 1])
                characters[self._texts[start][len(rest)]] += float(shares[span].sum())
                start = span.stop
        return Continuations(dict(characters), dict(endings))

    def _exactly(self, text: str) -> range:
        return range(bisect_left(self._texts, text), bisect_left(self._texts, text + "\0"))
