"""One selection as a decoder follows it: what was shown, what was seen, and what came of it."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from processing.markers import Marker
from processing.p300.decisions import Selection
from processing.p300.selection import OpenSelection, lit_symbols

KEPT_FLASHES = 720
"""A selection may stay open for hours while the writer looks away: only its end is kept."""


@dataclass(frozen=True, eq=False)
class Flashes:
    """`times_s`, the `groups` of symbols lit, and `epochs_uv` (flashes, channels, bins)."""

    times_s: np.ndarray
    groups: tuple[tuple[str, ...], ...]
    epochs_uv: np.ndarray

    @property
    def symbols(self) -> list[str]:
        return self._lit_symbols[0]

    @property
    def lit(self) -> np.ndarray:
        """(flashes, symbols)."""
        return self._lit_symbols[1]

    @cached_property
    def _lit_symbols(self) -> tuple[list[str], np.ndarray]:
        return lit_symbols(self.groups)


@dataclass(eq=False)
class Turn:
    """The time from one `select/start` to the next."""

    started_s: float
    prior: Mapping[str, float] | None = None
    cue: str | None = None
    aborted_s: float = math.inf
    latest_flash_s: float = -math.inf
    unshown: list[Marker] = field(default_factory=list)
    selection: OpenSelection | None = None
    outcome: Selection | None = None
    _kept: list[tuple[Marker, np.ndarray]] = field(default_factory=list)
    _repetitions: Counter[frozenset[str]] = field(default_factory=Counter)

    def keep(self, flash: Marker, epoch_uv: np.ndarray | None, repetitions: int | None) -> None:
        """Hold on to an epoch to learn from, unless its group has had its `repetitions`."""
        if repetitions:
            self._repetitions[frozenset(flash.symbols)] += 1
            if self._repetitions[frozenset(flash.symbols)] > repetitions:
                return
        if epoch_uv is not None and np.isfinite(epoch_uv).all():
            self._kept.append((flash, epoch_uv.astype(np.float32)))
            del self._kept[:-KEPT_FLASHES]

    def flashes(self) -> Flashes | None:
        if len(self._kept) < 2:
            return None
        markers, epochs_uv = zip(*self._kept, strict=True)
        times_s = np.array([marker.time_s for marker in markers])
        return Flashes(times_s, tuple(marker.symbols for marker in markers), np.stack(epochs_uv))

    def weigh(self, flash: Marker, score: float, end_s: float) -> list[object]:
        return self._noted(self._informed().weigh(flash.symbols, flash.time_s, score, end_s))

    def close(self, time_s: float) -> list[object]:
        return self._noted(self._informed().close(time_s)) if self.selection else []

    def _informed(self) -> OpenSelection:
        assert self.selection is not None
        for flash in self.unshown:
            self.selection.show(flash.symbols, flash.time_s)
        self.unshown.clear()
        self.selection.aborted_s = self.aborted_s
        return self.selection

    def _noted(self, outputs: Sequence[object]) -> list[object]:
        if outputs and isinstance(outputs[-1], Selection):
            self.outcome = outputs[-1]
        return list(outputs)
