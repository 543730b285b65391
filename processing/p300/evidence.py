"""Turns flash scores into evidence for each symbol."""

import math
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

PACE_TOLERANCE = 0.3
Flash = tuple[float, float, set[int]]
"""Its score, its time, and the columns of the symbols that it lit."""


@dataclass(frozen=True)
class Evidence:
    """How likely a flash's score is, if a given symbol is the wanted one.

    The score, less `centre`, is expected to be `weights` times the `context`. It strays from
    that by `spread`, as Student's t with `freedom` degrees (None: as a Gaussian). Log likelihoods
    are multiplied by `trust`, which allows for what this description leaves out.
    """

    centre: float
    weights: Sequence[float]
    spread: float
    freedom: float | None
    lags: int
    interval_s: float
    trust: float = 1.0

    def context(self, scores: np.ndarray, times_s: np.ndarray, lit: np.ndarray) -> np.ndarray:
        """(flashes, symbols, 2 + 3 × lags), from `lit` (flashes, symbols).

        One; whether the symbol is lit; and for each earlier flash its score (the noise is shared),
        whether it lit the symbol (responses overlap), and whether both did (the second is weak).
        An earlier flash counts only if it came at the pace of calibration.
        """
        context = np.zeros((*lit.shape, 2 + 3 * self.lags))
        context[..., 0] = 1
        context[..., 1] = lit
        for lag in range(1, min(self.lags + 1, len(scores))):
            pace = (times_s[lag:] - times_s[:-lag]) / (lag * self.interval_s)
            usable = (np.abs(pace - 1) < PACE_TOLERANCE) & np.isfinite(scores[:-lag])
            lit_before = lit[:-lag] & usable[:, None]
            context[lag:, :, 3 * lag - 1] = np.where(usable, scores[:-lag] - self.centre, 0)[
                :, None
            ]
            context[lag:, :, 3 * lag] = lit_before
            context[lag:, :, 3 * lag + 1] = lit_before & lit[lag:]
        return context

    def log_likelihoods(
        self, scores: np.ndarray, times_s: np.ndarray, lit: np.ndarray
    ) -> np.ndarray:
        """(flashes, symbols), up to a constant. A score of NaN says nothing."""
        expected = self.centre + self.context(scores, times_s, lit) @ np.asarray(self.weights)
        return self._log_density(scores[:, None] - expected)

    def latest_log_likelihoods(self, flashes: Sequence[Flash], symbol_count: int) -> np.ndarray:
        """The last row of `log_likelihoods`, which is all that a live decoder needs."""
        score, time_s, columns = flashes[-1]
        shared, own = self.centre + self.weights[0], [0.0] * symbol_count
        for column in columns:
            own[column] = self.weights[1]
        for lag in range(1, min(self.lags + 1, len(flashes))):
            score_before, before_s, columns_before = flashes[-1 - lag]
            pace = (time_s - before_s) / (lag * self.interval_s)
            if abs(pace - 1) < PACE_TOLERANCE and math.isfinite(score_before):
                of_score, of_lit, of_both = self.weights[3 * lag - 1 : 3 * lag + 2]
                shared += of_score * (score_before - self.centre)
                for column in columns_before:
                    own[column] += of_lit + of_both * (column in columns)
        return self._log_density(score - shared - np.array(own))

    def _log_density(self, misses: np.ndarray) -> np.ndarray:
        squares = (misses / self.spread) ** 2
        squares[~np.isfinite(squares)] = 0
        if self.freedom is None:
            return -self.trust * squares / 2
        return -self.trust * (self.freedom + 1) / 2 * np.log1p(squares / self.freedom)


class SymbolBelief:
    """The posterior over the symbols of one selection: the prior's, and those that have flashed.

    `prior` weighs the symbols. It never forbids one: each has at least `PRIOR_FLOOR` of the
    largest weight.
    """

    PRIOR_FLOOR = 1e-3

    def __init__(self, evidence: Evidence, prior: Mapping[str, float] | None = None) -> None:
        self._evidence = evidence
        self._prior = prior or {}
        self._floor = self.PRIOR_FLOOR * max(self._prior.values(), default=0.0) or 1.0
        self.has_prior = bool(prior)
        self._columns: dict[str, int] = {}
        self._log_prior = np.zeros(0)
        # The last entry follows a symbol that has not flashed yet; a newcomer starts from it.
        self._totals = np.zeros(1)
        self._recent: deque[Flash] = deque(maxlen=evidence.lags + 1)
        self._admit(self._prior)

    def _admit(self, symbols: Iterable[str]) -> None:
        if new := [symbol for symbol in dict.fromkeys(symbols) if symbol not in self._columns]:
            self._columns |= {symbol: at for at, symbol in enumerate(new, len(self._columns))}
            weights = [max(self._prior.get(symbol, 0.0), self._floor) for symbol in new]
            self._log_prior = np.append(self._log_prior, np.log(weights))
            self._totals = np.append(self._totals, [self._totals[-1]] * len(new))

    def update(self, symbols: Sequence[str], time_s: float, score: float) -> None:
        self._admit(symbols)
        self._recent.append((score, time_s, {self._columns[symbol] for symbol in symbols}))
        self._totals += self._evidence.latest_log_likelihoods(self._recent, len(self._totals))

    @property
    def probabilities(self) -> dict[str, float]:
        if not self._columns:
            return {}
        logs = self._totals[:-1] + self._log_prior
        odds = np.exp(logs - logs.max())
        return dict(zip(self._columns, (odds / odds.sum()).tolist(), strict=True))

    def log_attending(self, *, evenly: bool = False) -> float:
        """The log of how much likelier the scores are if some symbol is wanted than if none is.

        The symbols count by their prior, or `evenly`. To want none is to want one that never
        flashes.
        """
        log_prior = np.zeros(len(self._columns)) if evenly else self._log_prior
        wanted = np.logaddexp.reduce(self._totals[:-1] + log_prior) - np.logaddexp.reduce(log_prior)
        return float(wanted - self._totals[-1])
