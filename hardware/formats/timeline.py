"""Fits a recording's clock into formats that only count samples, and restores it from them.

The samples are stored end to end. A note at each join says how much time is missing there, and
another covers the padding of a last, partly filled record. MNE skips notes that start with `BAD`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from processing.markers import Marker
from processing.recording import Recording

PADDING = "BAD_padding"
_JOIN = re.compile(r"BAD_boundary (\d{1,9}\.\d+) s missing")


def counted_markers(recording: Recording, rate_hz: float) -> list[Marker]:
    """The markers and joins, timed by their place among the samples, and kept within them."""
    times_s, period_s = recording.times_s, 1 / recording.info.rate_hz
    counted_s = np.arange(times_s.size) / rate_hz
    onsets_s = np.interp([marker.time_s for marker in recording.markers], times_s, counted_s)
    missing_s = np.diff(times_s) - period_s
    joins = [
        Marker(float(counted_s[at + 1]), f"BAD_boundary {missing_s[at]:.6f} s missing")
        for at in np.flatnonzero(missing_s > 0.5 * period_s)
    ]
    moved = [
        replace(marker, time_s=float(onset_s))
        for marker, onset_s in zip(recording.markers, onsets_s, strict=True)
    ]
    return sorted(moved + joins, key=lambda marker: marker.time_s)


def one_line(text: str) -> str:
    """For formats that keep control characters for themselves."""
    return re.sub(r"[\x00-\x1f]", " ", text)


@dataclass(frozen=True)
class Timeline:
    """`joins` pairs the first sample after each gap with the seconds missing before it."""

    samples: int
    rate_hz: float
    joins: tuple[tuple[int, float], ...]

    @property
    def duration_s(self) -> float:
        return self.samples / self.rate_hz + sum(missing_s for _, missing_s in self.joins)

    def times_s(self, counted_s: np.ndarray) -> np.ndarray:
        if not self.joins:
            return counted_s
        after, missing_s = np.array(self.joins).T
        total_s = np.cumsum(missing_s)
        edges_s = np.column_stack([after - 1, after]).ravel() / self.rate_hz
        delays_s = np.column_stack([total_s - missing_s, total_s]).ravel()
        return counted_s + np.interp(counted_s, edges_s, delays_s)


def restored(
    notes: Sequence[Marker], samples: int, rate_hz: float
) -> tuple[Timeline, list[Marker]]:
    """Undoes `counted_markers` and the padding. A foreign file's notes pass unchanged."""
    joins, markers = [], []
    for note in notes:
        at = round(note.time_s * rate_hz)
        if (join := _JOIN.fullmatch(note.text)) and at < samples:
            joins.append((at, float(join[1])))
        elif note.text == PADDING and (note.time_s + note.duration_s) * rate_hz > samples - 0.5:
            samples = min(samples, max(at, 1))
        elif note.time_s <= samples / rate_hz:
            markers.append(note)
    timeline = Timeline(samples, rate_hz, tuple(sorted(joins)))
    if not joins:
        return timeline, markers
    times_s = timeline.times_s(np.array([marker.time_s for marker in markers]))
    return timeline, [
        replace(marker, time_s=float(time_s))
        for marker, time_s in zip(markers, times_s, strict=True)
    ]
