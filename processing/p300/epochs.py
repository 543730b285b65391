"""Filters a signal as it arrives, and cuts from it the epoch that follows each flash."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import signal, sparse

from assets.translations import tr
from processing.errors import DataError
from processing.filters import CausalFilter, band_pass, notch
from processing.gaps import longest_step_s, present_samples, unbroken_stretches

FLASH_KINDS = frozenset({"flash", "stimulus"})
HISTORY_S = 10.0
"""How long after its samples a marker may still arrive."""
LONGEST_WAIT_S = 0.25
"""Samples are filtered after this long, even if no epoch has needed them."""
FILTER_FAMILIES = ("butterworth", "chebyshev")
RIPPLE_DB = 0.5


def band_sections(
    family: str, low_hz: float, high_hz: float, rate_hz: float, order: int
) -> np.ndarray:
    """Like `band_pass`, in either family. The Chebyshev filter is of type I."""
    if family not in FILTER_FAMILIES:
        raise ValueError(f"expected a filter among {FILTER_FAMILIES}, got {family!r}")
    if family == "butterworth":
        return band_pass(low_hz, high_hz, rate_hz, order)
    band = (low_hz, "highpass") if 2 * high_hz >= rate_hz else ((low_hz, high_hz), "bandpass")
    return signal.cheby1(order, RIPPLE_DB, *band, fs=rate_hz, output="sos")


@dataclass(frozen=True)
class Epoching:
    """The band, and the `bins` equal stretches from `start_s` to `end_s` that are averaged.

    A gentle band lets mains through, which the bins would alias; `mains_hz` are notched out.
    """

    low_hz: float
    high_hz: float
    order: int
    start_s: float
    end_s: float
    bins: int
    mains_hz: Sequence[float] = ()
    notch_quality: float = 10.0
    family: str = "butterworth"

    def sections(self, rate_hz: float) -> np.ndarray:
        notches = [
            notch(hz, rate_hz, self.notch_quality) for hz in self.mains_hz if 2 * hz < rate_hz
        ]
        band = band_sections(self.family, self.low_hz, self.high_hz, rate_hz, self.order)
        return np.vstack([band, *notches])

    @property
    def times_s(self) -> np.ndarray:
        """The middle of each bin."""
        return self.start_s + (np.arange(self.bins) + 0.5) * (self.end_s - self.start_s) / self.bins

    def binning(self, rate_hz: float) -> np.ndarray:
        """(samples, bins): each sample's share in each bin. It makes epochs alike at any rate."""
        length = round((self.end_s - self.start_s) * rate_hz, 6)
        edges = np.linspace(0, length, self.bins + 1)
        covered = np.clip(edges - np.arange(math.ceil(length))[:, None], 0, 1)
        return np.diff(covered, axis=1) * self.bins / length


class EpochStream:
    """The recent filtered signal. Calibration and decoding both cut their epochs here.

    A call to the filter costs more than a packet's samples, so they wait until an epoch is due.
    """

    def __init__(self, epoching: Epoching, channel_count: int, rate_hz: float) -> None:
        if not rate_hz >= 20:
            raise DataError(
                tr(
                    "A signal at {rate:g} Hz is too slow to show a P300. Record at 100 Hz or more.",
                    rate=rate_hz,
                )
            )
        self._start_s = epoching.start_s
        self._binning = sparse.csr_array(epoching.binning(rate_hz).T)
        self._length = self._binning.shape[1]
        self._filter = CausalFilter(epoching.sections(rate_hz))
        self._period_s = 1 / rate_hz
        self._longest_step_s = longest_step_s(rate_hz)
        self._history = math.ceil(HISTORY_S * rate_hz) + self._length
        # Time runs down the rows, so that an epoch and the history are each one piece of memory.
        self._samples_uv = np.empty((0, channel_count))
        self._times_s = np.empty(0)
        self._size = 0
        self._waiting: list[tuple[np.ndarray, np.ndarray]] = []
        self._waiting_count, self._most_waiting = 0, LONGEST_WAIT_S * rate_hz
        self._latest_s = -math.inf

    def append(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        """Add (channels, n) samples. Cut what is ready first: old samples may now be dropped.

        The arrays are kept for a moment, so the caller must not write to them again.
        """
        if not times_s.size:
            return
        self._waiting.append((samples_uv, times_s))
        self._waiting_count += times_s.size
        self._latest_s = max(self._latest_s, float(times_s[-1]))
        if self._waiting_count > self._most_waiting:
            self._catch_up()

    def end_s(self, onset_s: float) -> float:
        """When the epoch of a flash at `onset_s` is whole."""
        return onset_s + self._start_s + (self._length - 0.5) * self._period_s

    def has_passed(self, onset_s: float) -> bool:
        """Whether the signal has reached the epoch's end, so that waiting would not change it."""
        end_s = self.end_s(onset_s)
        if self._latest_s < end_s:
            return False
        self._catch_up()
        whole = self._first(onset_s) + self._length <= self._size
        return whole and self._times_s[self._size - 1] >= end_s

    def cut(self, onset_s: float) -> np.ndarray | None:
        """(channels, bins) in µV, or None where samples are missing."""
        self._catch_up()
        first = self._first(onset_s)
        last = first + self._length
        if last > self._size:
            return None
        times_s = self._times_s[first:last]
        late_s = times_s[0] - (onset_s + self._start_s)
        if (times_s[1:] - times_s[:-1]).max(initial=late_s) > self._longest_step_s:
            return None
        return np.ascontiguousarray((self._binning @ self._samples_uv[first:last]).T)

    def _first(self, onset_s: float) -> int:
        from_s = onset_s + self._start_s - self._period_s / 2
        return int(self._times_s[: self._size].searchsorted(from_s))

    def _catch_up(self) -> None:
        if not self._waiting:
            return
        joined = (np.concatenate(part, axis=-1) for part in zip(*self._waiting, strict=True))
        samples_uv, times_s = present_samples(*joined)
        self._waiting, self._waiting_count = [], 0
        if not times_s.size:
            return
        self._make_room(times_s.size)
        before_s = self._times_s[self._size - 1] if self._size else -math.inf
        room_uv = self._samples_uv[self._size :]
        for stretch, after_gap in unbroken_stretches(times_s, before_s, self._longest_step_s):
            if after_gap:
                self._filter.reset()
            room_uv[stretch] = self._filter(samples_uv[:, stretch]).T
        self._times_s[self._size : self._size + times_s.size] = times_s
        self._size += times_s.size

    def _make_room(self, count: int) -> None:
        if self._size + count <= self._times_s.size:
            return
        kept = slice(max(0, self._size - self._history), self._size)
        samples_uv, times_s = self._samples_uv[kept], self._times_s[kept]
        if self._times_s.size < 2 * self._history + count:
            capacity = 2 * self._history + max(count, 2 * math.ceil(self._most_waiting))
            self._samples_uv = np.empty((capacity, samples_uv.shape[1]))
            self._times_s = np.empty(capacity)
        self._size = times_s.size
        self._samples_uv[: self._size], self._times_s[: self._size] = samples_uv, times_s
