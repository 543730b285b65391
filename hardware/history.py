"""The last few minutes of a signal, so that a recording can begin in the past."""

from collections import deque

from processing.recording import Chunk

KEEP_S = 600.0
MAX_BYTES = 128 * 2**20
_OBJECT_BYTES = 400


class History:
    def __init__(self, rate_hz: float, max_bytes: int = MAX_BYTES) -> None:
        self._keep_samples = KEEP_S * rate_hz
        self._max_bytes = max_bytes
        self._chunks: deque[Chunk] = deque()
        self._samples = self._bytes = 0

    def add(self, chunk: Chunk) -> None:
        self._chunks.append(chunk)
        self._count(chunk, 1)
        while len(self._chunks) > 1 and (
            self._bytes > self._max_bytes
            or self._samples - self._chunks[0].times_s.size >= self._keep_samples
        ):
            self._count(self._chunks.popleft(), -1)

    def since(self, time_s: float) -> list[Chunk]:
        """The samples and markers from `time_s` on; everything, if no earlier sample is kept."""
        if not any(chunk.times_s.size and chunk.times_s[0] < time_s for chunk in self._chunks):
            return list(self._chunks)
        trimmed = []
        for chunk in self._chunks:
            first = int(chunk.times_s.searchsorted(time_s))
            markers = tuple(marker for marker in chunk.markers if marker.time_s >= time_s)
            trimmed.append(Chunk(chunk.samples_uv[:, first:], chunk.times_s[first:], markers))
        return [chunk for chunk in trimmed if chunk]

    def _count(self, chunk: Chunk, sign: int) -> None:
        objects = 1 + len(chunk.markers)
        self._samples += sign * chunk.times_s.size
        self._bytes += sign * (
            chunk.samples_uv.nbytes + chunk.times_s.nbytes + objects * _OBJECT_BYTES
        )
