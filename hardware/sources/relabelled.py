"""Any source, with the channel names and the unit that the user gave it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hardware.sources.source import Source
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo


class Relabelled(Source):
    """The labels apply only if the source is `stream`, and has as many channels as they name."""

    def __init__(
        self,
        inner: Source,
        stream: str,
        channels: Sequence[str],
        auxiliary: Sequence[str] = (),
        scale: float = 1.0,
    ) -> None:
        self.inner = inner
        self._stream, self._channels, self._auxiliary = stream, tuple(channels), tuple(auxiliary)
        self._scale = scale
        self._gains: np.ndarray | None = None

    def open(self) -> SignalInfo:
        info = self.inner.open()
        if (info.name, len(info.channels)) != (self._stream, len(self._channels)):
            self.warnings = self.inner.warnings
            return info
        info = replace(info, channels=self._channels, auxiliary=self._auxiliary)
        self._gains = np.ones((len(info.channels), 1), np.float32)
        self._gains[info.eeg_rows] = self._scale
        return info

    def read(self, timeout_s: float) -> Chunk:
        chunk = self.inner.read(timeout_s)
        self.exhausted = self.inner.exhausted
        if self._gains is None:
            return chunk
        return replace(chunk, samples_uv=chunk.samples_uv * self._gains)

    def see(self, markers: Sequence[Marker]) -> None:
        self.inner.see(markers)

    def close(self) -> None:
        self.inner.close()
