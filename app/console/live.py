"""The last seconds of the signal, as the live panels need them. No Qt."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hardware.acquisition import Acquisition
from processing.filters import CausalFilter, band_pass, notch
from processing.markers import SELECT_START, Marker
from processing.recording import Chunk, SignalInfo

WINDOW_S = 10.0
EPOCH_S = 0.8
_MOST_WAITING = 20_000  # Chunks. A stuck window must not fill the memory.


class SignalWindow:
    """The newest samples, optionally filtered. Appending copies each sample twice at most."""

    def __init__(self, channel_count: int, size: int, sections: np.ndarray | None = None) -> None:
        self._size = size
        self._filter = None if sections is None else CausalFilter(sections)
        self._samples_uv = np.zeros((channel_count, 2 * size), np.float32)
        self._times_s = np.zeros(2 * size)
        self._end = 0
        self.appended = 0
        """How many samples it has ever been given."""

    @property
    def samples_uv(self) -> np.ndarray:
        return self._samples_uv[:, max(self._end - self._size, 0) : self._end]

    @property
    def times_s(self) -> np.ndarray:
        return self._times_s[max(self._end - self._size, 0) : self._end]

    def append(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        self.appended += times_s.size
        if self._filter:
            samples_uv = self._filter(samples_uv)
        samples_uv, times_s = samples_uv[:, -self._size :], times_s[-self._size :]
        if self._end + times_s.size > self._times_s.size:
            self._samples_uv[:, : self._size] = self.samples_uv
            self._times_s[: self._size] = self.times_s
            self._end = self._size
        room = slice(self._end, self._end + times_s.size)
        self._samples_uv[:, room], self._times_s[room] = samples_uv, times_s
        self._end = room.stop


class _Filtered:
    """A filtered copy of a window, which costs nothing until someone looks at it."""

    def __init__(self, raw: SignalWindow, size: int, sections: np.ndarray) -> None:
        self._raw, self._size, self._sections = raw, size, sections
        self._window: SignalWindow | None = None
        self._taken = 0

    def latest(self) -> SignalWindow:
        raw = self._raw
        behind, self._taken = raw.appended - self._taken, raw.appended
        if self._window is None or behind > raw.times_s.size:
            self._window = SignalWindow(len(raw.samples_uv), self._size, self._sections)
        if behind:
            self._window.append(raw.samples_uv[:, -behind:], raw.times_s[-behind:])
        return self._window


@dataclass(frozen=True)
class TraceView:
    """How the operator likes the traces, at every step. No `channels` means all of them."""

    scale_uv: int = 100
    band_hz: tuple[float, float] | None = (1, 40)
    mains_hz: float | None = None
    channels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Flash:
    """`target` is None where nobody knows which symbol is wanted."""

    time_s: float
    target: bool | None


class Averages:
    """Running means of the responses to targets and to other flashes."""

    def __init__(self, channel_count: int, length: int) -> None:
        self.length = length
        self.counts = {True: 0, False: 0}
        self._sums_uv = {target: np.zeros((channel_count, length)) for target in self.counts}

    def add(self, epoch_uv: np.ndarray, target: bool) -> None:
        self._sums_uv[target] += np.clip(epoch_uv, -100, 100)  # One jolt must not hide the rest.
        self.counts[target] += 1

    def mean_uv(self, target: bool) -> np.ndarray:
        return self._sums_uv[target] / max(self.counts[target], 1)


class LiveSignal:
    """Follows one acquisition: its thread only queues chunks, and `update` does the work."""

    def __init__(self, info: SignalInfo) -> None:
        self.info = info
        self.channels = info.eeg_channels
        self.flashes: deque[Flash] = deque(maxlen=400)
        self._size = round(WINDOW_S * info.rate_hz)
        self.raw = SignalWindow(len(self.channels), self._size)
        self._shown: _Filtered | None = None
        self._band: object = (None, None)
        self._evoked = _Filtered(self.raw, self._size, band_pass(0.5, 20, info.rate_hz, order=2))
        self._arrived: deque[Chunk] = deque(maxlen=_MOST_WAITING)
        self._unaveraged: deque[Flash] = deque(maxlen=_MOST_WAITING)
        self._cue: str | None = None
        self.restart_averages()

    @property
    def shown(self) -> SignalWindow:
        return self._shown.latest() if self._shown else self.raw

    def hear(self, chunk: Chunk) -> None:
        self._arrived.append(chunk)

    def restart_averages(self) -> None:
        self.averages = Averages(len(self.channels), round(EPOCH_S * self.info.rate_hz))

    def show_band(self, band_hz: tuple[float, float] | None, mains_hz: float | None) -> None:
        """Choose the traces' filter, and apply it to what is already on the screen."""
        if (band_hz, mains_hz) == self._band:
            return
        self._band, rate_hz = (band_hz, mains_hz), self.info.rate_hz
        sections = [band_pass(*band_hz, rate_hz, order=2)] if band_hz else []
        if mains_hz and mains_hz < rate_hz / 2:
            sections.append(notch(mains_hz, rate_hz))
        self._shown = _Filtered(self.raw, self._size, np.vstack(sections)) if sections else None

    def update(self) -> None:
        chunks = [self._arrived.popleft() for _ in range(len(self._arrived))]
        if not chunks:
            return
        for chunk in chunks:
            for marker in chunk.markers:
                self._note(marker)
        samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])[self.info.eeg_rows]
        times_s = np.concatenate([chunk.times_s for chunk in chunks])
        for start in range(0, times_s.size, self._size // 2):
            part = slice(start, start + self._size // 2)
            self.raw.append(samples_uv[:, part], times_s[part])
            self._average()

    def _note(self, marker: Marker) -> None:
        if marker.text == SELECT_START:
            self._cue = None
        elif marker.kind == "cue":
            self._cue = marker.value
        elif marker.kind in ("flash", "stimulus"):
            target = None if self._cue is None else self._cue in marker.symbols
            if marker.kind == "stimulus":
                target = marker.value == "target"
            self.flashes.append(Flash(marker.time_s, target))
            if target is not None:
                self._unaveraged.append(self.flashes[-1])

    def _average(self) -> None:
        times_s, length = self.raw.times_s, self.averages.length
        while self._unaveraged:
            flash = self._unaveraged[0]
            start = int(np.searchsorted(times_s, flash.time_s))
            if start + length > times_s.size:
                return
            self._unaveraged.popleft()
            if times_s[start + length - 1] - flash.time_s < 1.05 * EPOCH_S:  # No gap inside.
                epoch_uv = self._evoked.latest().samples_uv[:, start : start + length]
                self.averages.add(epoch_uv, bool(flash.target))


class LiveFeed:
    """Keeps a `LiveSignal` on whichever acquisition is connected."""

    def __init__(self) -> None:
        self.signal: LiveSignal | None = None
        self.view = TraceView()
        self._acquisition: Acquisition | None = None
        self._unsubscribe: Callable[[], None] = lambda: None

    def update(self, acquisition: Acquisition | None) -> None:
        if acquisition is not self._acquisition:
            self._unsubscribe()
            self._acquisition, self.signal, self._unsubscribe = acquisition, None, lambda: None
            if acquisition:
                self.signal = LiveSignal(acquisition.info)
                self._unsubscribe = acquisition.subscribe(self.signal.hear)
        if self.signal:
            self.signal.update()
