"""Expectation-maximisation of a response from many starts at once, which lie on the last axis."""

import numpy as np

ROUNDS = 25
TEMPER = 0.7
"""Neighbouring epochs overlap, so their log likelihoods are not counted in full."""
STILL = {np.float32: 1e-6, np.float64: 1e-12}
"""A start has reached its optimum when its response moves no further than this in a round."""
IMPOSSIBLE = -1e30
"""Log odds that stand for minus infinity inside a matrix product."""
NEGLIGIBLE = -40.0
"""Smaller log odds count for nothing, and lead to numbers on which a processor is slow."""


class Ascent:
    """A symbol's summed epochs are `members` (letters, symbols, groups) times `parts`.

    `parts` are (letters, groups, features); `weights` and `biases` are (letters, symbols).
    """

    def __init__(
        self,
        members: np.ndarray,
        parts: np.ndarray,
        weights: np.ndarray,
        biases: np.ndarray,
        precision: type[np.float32] | type[np.float64],
    ) -> None:
        self._precision, self._shape = precision, parts.shape[:2]
        self._flat = parts.reshape(-1, parts.shape[2]).astype(precision, copy=False)
        # The ridge weighs as much as one letter.
        self.ridge = float(weights.max(axis=1).mean() + 1.0)
        # With two more columns, each half of a round touches every symbol in just one product.
        spreading = (TEMPER * members, -TEMPER / 2 * weights, np.maximum(biases, IMPOSSIBLE))
        self._spreading = np.dstack(spreading).astype(precision)
        self._gathering = np.dstack([members, weights, np.ones_like(weights)]).astype(precision).mT

    def __call__(self, logits: np.ndarray) -> np.ndarray:
        """The responses (features, starts) that logits (letters, symbols, starts) lead to."""
        logits, moving = logits.astype(self._precision), np.arange(logits.shape[2])
        found = np.zeros((self._flat.shape[1], len(moving)))
        for _ in range(ROUNDS):
            responses = self._responses(logits)
            moved = np.abs(responses - found[:, moving]).max(axis=0) > STILL[self._precision]
            found[:, moving] = responses
            if not (moving := moving[moved]).size:
                break
            logits = self.logits(responses[:, moved])
        return found

    def logits(self, responses: np.ndarray) -> np.ndarray:
        letters, groups = self._shape
        terms = np.ones((letters, groups + 2, responses.shape[1]), self._precision)
        terms[:, :groups] = (self._flat @ responses).reshape(letters, groups, -1)
        terms[:, groups] = (responses**2).sum(axis=0)
        return self._spreading @ terms

    def _responses(self, logits: np.ndarray) -> np.ndarray:
        """Overwrites the logits."""
        logits -= logits.max(axis=1, keepdims=True)
        sums = self._gathering @ np.exp(np.maximum(logits, NEGLIGIBLE, out=logits), out=logits)
        means = sums[:, :-1] / sums[:, -1:]
        totals = self._flat.T @ means[:, :-1].reshape(len(self._flat), -1)
        return totals / (means[:, -1].sum(axis=0) + self.ridge)
