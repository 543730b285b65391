"""EEG in memory: microvolts, channels × samples, with a timestamp for every sample."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from processing.markers import Marker


@dataclass(frozen=True)
class SignalInfo:
    """What the rows of a signal are.

    `auxiliary` names those of `channels` that are not EEG (triggers, accelerometers, a
    photodiode). They are recorded in their own units, and decoders leave them out.
    """

    channels: tuple[str, ...]
    rate_hz: float
    auxiliary: tuple[str, ...] = ()
    name: str = ""

    @property
    def eeg_channels(self) -> tuple[str, ...]:
        return tuple(name for name in self.channels if name not in self.auxiliary)

    @property
    def eeg_rows(self) -> list[int]:
        return [row for row, name in enumerate(self.channels) if name not in self.auxiliary]


@dataclass(frozen=True, eq=False)
class Chunk:
    """What arrived at once: `samples_uv` (channels, n), `times_s` (n,) and markers.

    n may be zero. A marker may come some time before or after the samples around it.
    """

    samples_uv: np.ndarray
    times_s: np.ndarray
    markers: tuple[Marker, ...] = ()

    @classmethod
    def of_markers(cls, channel_count: int, markers: tuple[Marker, ...] = ()) -> "Chunk":
        return cls(np.empty((channel_count, 0), np.float32), np.empty(0), markers)

    def __bool__(self) -> bool:
        return bool(self.times_s.size or self.markers)


@dataclass(frozen=True, eq=False)
class Recording:
    """A whole recording: `samples_uv` (channels, n), rising `times_s` (n,), markers in order.

    `about` holds what Evoke noted when it recorded (task, display, settings), as JSON data.
    `warnings` say what was wrong with the file.
    """

    info: SignalInfo
    samples_uv: np.ndarray
    times_s: np.ndarray
    markers: tuple[Marker, ...] = ()
    about: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def duration_s(self) -> float:
        if not self.times_s.size:
            return 0.0
        return float(self.times_s[-1] - self.times_s[0]) + 1 / self.info.rate_hz

    def chunks(self, size: int) -> Iterator[Chunk]:
        """Cut into chunks of `size` samples, each with the markers up to its last sample."""
        marker_times_s = np.array([marker.time_s for marker in self.markers])
        given = 0
        for start in range(0, self.times_s.size, size):
            times_s = self.times_s[start : start + size]
            due = len(self.markers)
            if start + size < self.times_s.size:
                due = int(np.searchsorted(marker_times_s, times_s[-1], "right"))
            yield Chunk(self.samples_uv[:, start : start + size], times_s, self.markers[given:due])
            given = due
