"""One selection under way: weighs its scored flashes, and says when it is decided."""

import math
from bisect import bisect_right, insort
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from processing.markers import SELECT_ABORT, SELECT_END, SELECT_START, Marker
from processing.p300.decisions import Belief, Selection, Stopping
from processing.p300.evidence import SymbolBelief

ATTENDING_ODDS = 100.0
"""How much likelier the scores must be if the writer attends than if not, to select a symbol.

Whatever the prior and the schedule, noise reaches such odds in at most one selection in as many
(Ville's inequality), as far as the evidence describes it.
"""
AWAY_ODDS = 300.0
"""The odds against the average symbol at which a selection is given up."""
KEPT_ONSETS = 1000
"""A selection may stay open for hours. Flashes older than these are only counted."""


def in_selection_order(markers: Iterable[Marker]) -> list[Marker]:
    """By time. What ends a selection at the instant that the next starts belongs to the first."""
    ranks = {SELECT_END: 0, SELECT_ABORT: 0, SELECT_START: 1}
    return sorted(markers, key=lambda marker: (marker.time_s, ranks.get(marker.text, 2)))


def lit_symbols(groups: Sequence[tuple[str, ...]]) -> tuple[list[str], np.ndarray]:
    """The symbols that flashed, in order, and which each flash lit: (flashes, symbols)."""
    rows = {group: row for row, group in enumerate(dict.fromkeys(groups))}
    symbols = sorted({symbol for group in rows for symbol in group})
    lit = np.array([[own in group for own in symbols] for group in map(set, rows)])
    return symbols, lit[[rows[group] for group in groups]]


class Repetitions:
    """Counts flashes, and so finds out when a schedule that it was not told has come round."""

    def __init__(self) -> None:
        self.groups: Counter[frozenset[str]] = Counter()
        self._symbols: Counter[str] = Counter()
        self.all_seen = False
        """Whether a second repetition has begun, so that every candidate has had its turn."""

    def count(self, symbols: Sequence[str]) -> int:
        """Note a flash, and return how often its group has now flashed."""
        group = frozenset(symbols)
        self.groups[group] += 1
        self._symbols.update(group)
        # Where groups are drawn afresh each time, a symbol's third flash shows the same.
        self.all_seen |= self.groups[group] > 1 or any(self._symbols[name] > 2 for name in group)
        return self.groups[group]


class OpenSelection:
    """Told of each flash twice: `show` at its onset, then `weigh` once its epoch is scored."""

    def __init__(self, started_s: float, belief: SymbolBelief, stopping: Stopping) -> None:
        self.started_s = started_s
        self.aborted_s = math.inf
        self._belief = belief
        self._stopping = stopping
        self._shown_s: list[float] = []
        self._shown_earlier = 0
        self._first_shown_s: dict[frozenset[str], float] = {}
        self._came_round_s = math.inf
        self._weighed = Repetitions()
        self._used = 0
        self._weighed_until_s = started_s
        self._decided = False

    def show(self, symbols: Sequence[str], time_s: float) -> None:
        if self._decided:
            return
        insort(self._shown_s, time_s)
        if self._stopping.repetitions is None:
            return
        if self._first_shown_s.setdefault(frozenset(symbols), time_s) < time_s:
            self._came_round_s = min(self._came_round_s, time_s)

    def weigh(
        self, symbols: Sequence[str], time_s: float, score: float, now_s: float
    ) -> list[object]:
        """Take a flash whose epoch ended at `now_s`. Its score is NaN if the epoch was lost."""
        self._weighed_until_s = now_s
        if self._decided or self.aborted_s <= now_s:
            return []
        if self._stopping.repetitions is not None or not self._weighed.all_seen:
            repetition = self._weighed.count(symbols)
            score = math.nan if repetition > (self._stopping.repetitions or math.inf) else score
        if (old := bisect_right(self._shown_s, time_s) - KEPT_ONSETS) > 0:
            del self._shown_s[:old]
            self._shown_earlier += old
        self._used += math.isfinite(score)
        self._belief.update(symbols, time_s, score)
        belief = Belief(self.started_s, self._belief.probabilities, self._flashes(now_s))
        ended = self._is_enough(belief, now_s) or self._is_away()
        return [belief, self._decide(now_s)] if ended else [belief]

    def close(self, time_s: float) -> list[Selection]:
        """No more flashes will come, and all have been weighed."""
        now_s = max(time_s, self._weighed_until_s)
        if self._decided or self.aborted_s <= now_s or not self._shown_s:
            return []
        return [self._decide(now_s)]

    def _is_enough(self, belief: Belief, now_s: float) -> bool:
        if self._stopping.repetitions is None:
            best = max(belief.probabilities.values())
            if not (self._knows_all() and best >= self._stopping.threshold):
                return False
            if self._stopping.needs_attention:
                return self._attending_odds() >= ATTENDING_ODDS
            # However strong a prior is, it selects nothing that the flashes do not speak for.
            return not self._belief.has_prior or self._attending_odds() > 1
        return self._came_round_s <= now_s and all(
            self._weighed.groups[group] >= self._stopping.repetitions
            for group, first_s in self._first_shown_s.items()
            if first_s <= now_s
        )

    def _knows_all(self) -> bool:
        return self._belief.has_prior or self._weighed.all_seen

    def _attending_odds(self) -> float:
        return math.exp(min(self._belief.log_attending(), 100.0))

    def _is_away(self) -> bool:
        """Leaves the prior out, so that a writer who wants an unlikely symbol is not given up."""
        stopping = self._stopping
        if not (stopping.needs_attention and stopping.repetitions is None and self._knows_all()):
            return False
        return self._belief.log_attending(evenly=True) <= -math.log(AWAY_ODDS)

    def _flashes(self, now_s: float) -> int:
        return self._shown_earlier + bisect_right(self._shown_s, now_s)

    def _decide(self, now_s: float) -> Selection:
        self._decided = True
        needed = ATTENDING_ODDS if self._stopping.needs_attention else 0.0
        if not self._used or self._attending_odds() < needed:
            return Selection(self.started_s, now_s, None, 0.0, self._flashes(now_s))
        symbol, probability = max(self._belief.probabilities.items(), key=lambda item: item[1])
        return Selection(self.started_s, now_s, symbol, probability, self._flashes(now_s))
