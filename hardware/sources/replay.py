"""Plays recordings as if they came from an amplifier."""

import math
import time
from collections import deque
from collections.abc import Sequence

import numpy as np

from assets.translations import tr
from hardware.clock import Clock, now_s
from hardware.errors import HardwareError
from hardware.sources.source import Source
from processing.markers import Marker
from processing.recording import Chunk, Recording, SignalInfo

BETWEEN_FILES_S = 1.0
_TURN_S = 0.02
_MOST_AT_ONCE_S = 60.0


class ReplaySource(Source):
    """The recordings in order, as one signal, from the first `read` on.

    Stamps keep their spacing at any `speed`, so above 1 they run ahead of the clock.
    """

    def __init__(
        self, recordings: Sequence[Recording], clock: Clock = now_s, speed: float = 1.0
    ) -> None:
        self._recordings = [recording for recording in recordings if recording.times_s.size]
        self._clock = clock
        self._speed = speed
        self._began_s: float | None = None
        self._played_s = 0.0
        self._file = self._sample = 0
        self._rows: list[list[int]] = []
        self._shifts_s: list[float] = []
        self._markers: deque[Marker] = deque()
        self.duration_s = 0.0

    @property
    def progress(self) -> float:
        """The share that has been played, from 0 to 1."""
        return min(1.0, self._played_s / self.duration_s) if self.duration_s else 0.0

    def open(self) -> SignalInfo:
        if not self._recordings:
            raise HardwareError(tr("There are no samples to replay. Choose another recording."))
        if not 0 < self._speed <= math.inf:
            raise HardwareError(tr("The speed of a replay must be above zero."))
        info = self._recordings[0].info
        self._rows = [_rows_of(info, recording.info) for recording in self._recordings]
        self.warnings = tuple(
            dict.fromkeys(warning for each in self._recordings for warning in each.warnings)
        )
        self._shifts_s, self._markers, start_s = [], deque(), 0.0
        for recording in self._recordings:
            shift_s = start_s - float(recording.times_s[0])
            self._shifts_s.append(shift_s)
            self._markers.extend(marker.shifted(shift_s) for marker in recording.markers)
            self.duration_s = float(recording.times_s[-1]) + shift_s
            start_s += recording.duration_s + BETWEEN_FILES_S
        self._markers = deque(sorted(self._markers, key=lambda marker: marker.time_s))
        return info

    def read(self, timeout_s: float) -> Chunk:
        if self._began_s is None:
            self._began_s = self._clock()
        elif timeout_s > 0:
            time.sleep(min(timeout_s, _TURN_S))
        elapsed_s = self._clock() - self._began_s
        due_s = elapsed_s * self._speed if elapsed_s else 0.0
        self._played_s = min(due_s, self._played_s + _MOST_AT_ONCE_S)
        samples_uv, times_s = self._due_samples()
        self.exhausted = self._file == len(self._recordings)
        markers = []
        while self._markers and (self.exhausted or self._markers[0].time_s <= self._played_s):
            markers.append(self._markers.popleft().shifted(self._began_s))
        return Chunk(samples_uv, times_s + self._began_s, tuple(markers))

    def _due_samples(self) -> tuple[np.ndarray, np.ndarray]:
        samples_uv, times_s = [np.empty((len(self._rows[0]), 0), np.float32)], [np.empty(0)]
        while self._file < len(self._recordings):
            recording, shift_s = self._recordings[self._file], self._shifts_s[self._file]
            stop = int(recording.times_s.searchsorted(self._played_s - shift_s, "right"))
            samples_uv.append(recording.samples_uv[self._rows[self._file], self._sample : stop])
            times_s.append(recording.times_s[self._sample : stop] + shift_s)
            if stop < recording.times_s.size:
                self._sample = stop
                break
            self._file, self._sample = self._file + 1, 0
        return np.concatenate(samples_uv, axis=1), np.concatenate(times_s)


def _rows_of(first: SignalInfo, other: SignalInfo) -> list[int]:
    if not math.isclose(first.rate_hz, other.rate_hz, rel_tol=1e-3):
        raise HardwareError(
            tr(
                "One recording has {first:g} samples a second and another {other:g}. "
                "Replay them one at a time.",
                first=first.rate_hz,
                other=other.rate_hz,
            )
        )
    if missing := [name for name in first.channels if name not in other.channels]:
        raise HardwareError(
            tr(
                "A later recording lacks {channels}, which the first one has. "
                "Replay them one at a time.",
                channels=", ".join(missing),
            )
        )
    return [other.channels.index(name) for name in first.channels]
