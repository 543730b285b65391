"""Cued trials, and the signal that belongs to each."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.markers import REST, SIGNAL_GAP, TRIAL_ABORT, Marker, frequency_name
from processing.ssvep.blocks import STEP_S, Block

TRIAL_KIND = "ssvep"
GAZE_S = 1.0
"""The gaze is still moving for this long after a trial's onset."""


@dataclass(frozen=True)
class Cue:
    """A trial's class, `rest` or a frequency's name, and its time."""

    name: str
    onset_s: float
    end_s: float


@dataclass(frozen=True, eq=False)
class Trial:
    """(..., channels, samples) from `GAZE_S` on, and the flicker's time at its first sample."""

    name: str
    signal: np.ndarray
    flicker_s: float = math.nan


class FlickerClock:
    """The flicker's own time, from its markers. It is NaN while nothing is known to flicker."""

    def __init__(self, markers: Iterable[Marker] = ()) -> None:
        self._times_s = [-math.inf]
        self._offsets_s = [math.nan]
        self.note(markers)

    def note(self, markers: Iterable[Marker]) -> None:
        for marker in markers:
            if marker.text == "flicker/off" or marker.text.startswith("flicker/time "):
                place = bisect_right(self._times_s, marker.time_s)
                self._times_s.insert(place, marker.time_s)
                self._offsets_s.insert(place, _number(marker.symbols[-1]) - marker.time_s)

    def forget(self, before_s: float) -> None:
        """Drop the markers that no block ending at or after this time can need."""
        stale = slice(1, max(1, bisect_right(self._times_s, before_s - STEP_S) - 1))
        del self._times_s[stale], self._offsets_s[stale]

    def __call__(self, start_s: float, end_s: float) -> float:
        """The flicker's time at `start_s`, by the last marker before the block ending `end_s`."""
        return start_s + self._offsets_s[bisect_right(self._times_s, end_s - STEP_S / 2) - 1]


def class_names(frequencies_hz: Iterable[float]) -> list[str]:
    return [*map(frequency_name, frequencies_hz), REST]


def cues(markers: Sequence[Marker]) -> list[Cue]:
    """The trials that were neither aborted nor marked as having a gap."""
    faults = [marker for marker in markers if marker.text in (TRIAL_ABORT, SIGNAL_GAP)]
    every = [_cue(marker) for marker in markers if marker.kind == TRIAL_KIND]
    return [
        cue
        for cue in dict.fromkeys(every)
        if not any(cue.onset_s <= m.time_s + m.duration_s and m.time_s < cue.end_s for m in faults)
    ]


def blocks_of(cue: Cue, blocks: Sequence[Block]) -> slice | None:
    """The blocks from `GAZE_S` to the trial's end, or None where some of its signal is missing."""
    onset, first, stop = (
        bisect_left(blocks, time_s, key=lambda block: block.end_s)
        for time_s in (cue.onset_s + STEP_S, cue.onset_s + GAZE_S + STEP_S / 2, cue.end_s + 0.05)
    )
    if first >= stop or any(block.fresh for block in blocks[onset + 1 : stop]):
        return None
    starts_s, ends_s = blocks[onset].end_s - STEP_S, blocks[stop - 1].end_s
    whole = starts_s < cue.onset_s + 1.5 * STEP_S and ends_s > cue.end_s - 1.5 * STEP_S
    return slice(first, stop) if whole else None


def trial_of(
    name: str, blocks: Sequence[Block], signals: Sequence[np.ndarray], clock: FlickerClock
) -> Trial:
    """Join a trial's blocks, as a method prepared them."""
    flicker_s = clock(blocks[0].end_s - STEP_S, blocks[len(blocks) // 2].end_s)
    return Trial(name, np.concatenate(signals, axis=-1), flicker_s)


def _cue(marker: Marker) -> Cue:
    name = marker.value.strip().casefold()
    frequency_hz = _number(name.removesuffix("hz").replace(",", "."))
    if name != REST and not 0 < frequency_hz < math.inf:
        raise DataError(
            tr(
                "The marker {marker} names neither a frequency nor rest. "
                "Rename it with --marker OLD=ssvep/13 or --marker OLD=ssvep/rest.",
                marker=marker.text,
            )
        )
    name = REST if name == REST else frequency_name(frequency_hz)
    return Cue(name, marker.time_s, marker.time_s + marker.duration_s)


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan
