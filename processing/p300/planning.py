"""Chooses the flashes of one selection: all beforehand, or each from what is believed so far."""

import math
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Protocol

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.p300.evidence import SymbolBelief
from processing.p300.schedule import Group, checkerboard, rows_and_columns

SCHEDULES = ("rows", "checkerboard", "adaptive")
REPEATING = {"rows": rows_and_columns, "checkerboard": checkerboard}


class Planner(Protocol):
    def first(self) -> tuple[Group, ...]:
        """The flashes to start with. Call it once."""

    def more(self, probabilities: Mapping[str, float], weighed: int) -> tuple[Group, ...]:
        """The flashes to add, now that the belief number `weighed` (from 1) has come."""

    @property
    def complete(self) -> bool:
        """Whether every flash has been handed out."""


def planner(
    schedule: str,
    rows: Sequence[Sequence[str]],
    prior: Mapping[str, float] | None,
    rng: np.random.Generator,
    most_flashes: int,
    *,
    lag_flashes: int = 4,
) -> Planner:
    """`lag_flashes` is how many more flashes begin before a flash's belief arrives."""
    if schedule == "adaptive":
        return AdaptivePlanner(rows, prior, rng, most_flashes, lag_flashes)
    repetitions = math.ceil(most_flashes / flashes_per_repetition(schedule, rows))
    return FixedPlanner(REPEATING[schedule](rows, repetitions, rng)[:most_flashes])


def flashes_per_repetition(schedule: str, rows: Sequence[Sequence[str]]) -> int:
    """An adaptive schedule has no repetitions, and is allowed the flashes of rows and columns."""
    if schedule not in SCHEDULES:
        raise DataError(
            tr(
                "The speller has no schedule {name}. Choose one of {known}.",
                name=schedule,
                known=", ".join(SCHEDULES),
            )
        )
    return len(REPEATING.get(schedule, rows_and_columns)(rows, 1, np.random.default_rng(0)))


class FixedPlanner:
    complete = True

    def __init__(self, groups: tuple[Group, ...]) -> None:
        self._groups = groups

    def first(self) -> tuple[Group, ...]:
        return self._groups

    def more(self, probabilities: Mapping[str, float], weighed: int) -> tuple[Group, ...]:
        return ()


class AdaptivePlanner:
    """Flashes the group that best tells the likely symbols apart.

    Two symbols are confused in proportion to their probabilities, and less so for each pending
    flash that lights just one of them. A group is grown greedily, to part the most confusion.
    """

    AHEAD = 2
    """Flashes that the screen holds beyond the one that it shows."""
    LARGEST_SHARE = 1 / 3
    """Of the keys, lit at once."""
    PENDING = 0.6
    """The confusion that is left of a pair after one flash has parted it."""
    TEMPER = 0.75
    """Flattens the probabilities, since they will have moved by the time the group is shown."""

    def __init__(
        self,
        rows: Sequence[Sequence[str]],
        prior: Mapping[str, float] | None,
        rng: np.random.Generator,
        most_flashes: int,
        lag_flashes: int,
    ) -> None:
        self._symbols = [symbol for row in rows for symbol in row]
        self._rng = rng
        self._most_flashes = most_flashes
        self._lead = lag_flashes + self.AHEAD
        self._lit: list[np.ndarray] = []
        weights = np.array([(prior or {}).get(symbol, 0.0) for symbol in self._symbols])
        weights = np.maximum(weights, SymbolBelief.PRIOR_FLOOR * weights.max() or 1.0)
        self._prior = dict(zip(self._symbols, (weights / weights.sum()).tolist(), strict=True))
        # Without a prior, the decoder knows only the symbols that have flashed.
        self._opening = [] if prior else [rows[index] for index in rng.permutation(len(rows))]

    @property
    def complete(self) -> bool:
        return len(self._lit) >= self._most_flashes

    def first(self) -> tuple[Group, ...]:
        return self.more({}, 1)

    def more(self, probabilities: Mapping[str, float], weighed: int) -> tuple[Group, ...]:
        chances = np.array([probabilities.get(name, own) for name, own in self._prior.items()])
        groups = []
        while len(self._lit) < min(weighed + self._lead, self._most_flashes):
            if self._opening:
                lit = np.isin(self._symbols, list(self._opening.pop()))
            else:
                lit = self._best_group(chances, self._lit[weighed if probabilities else 0 :])
            self._lit.append(lit)
            groups.append(tuple(compress(self._symbols, lit.tolist())))
        return tuple(groups)

    def _best_group(self, chances: np.ndarray, pending: Sequence[np.ndarray]) -> np.ndarray:
        count = len(chances)
        # The jitter breaks ties, so that the writer cannot foresee a flash.
        weights = (chances + 1e-12) ** self.TEMPER * self._rng.uniform(0.95, 1.05, count)
        codes = np.array(pending, dtype=float).reshape(-1, count)
        parted = codes.T @ (1 - codes)
        confusion = np.outer(weights, weights) * self.PENDING ** (parted + parted.T)
        np.fill_diagonal(confusion, 0)
        gains = confusion.sum(axis=1)
        if self._lit:
            gains[self._lit[-1]] = -np.inf
        # A symbol that joins the group is no longer parted from those in it, nor can it rejoin.
        losses = 2 * confusion
        np.fill_diagonal(losses, np.inf)
        lit = np.zeros(count, dtype=bool)
        for _ in range(math.ceil(self.LARGEST_SHARE * count)):
            best = gains.argmax()
            if gains[best] <= 0 and lit.any():
                break
            lit[best] = True
            gains -= losses[best]
        return lit
