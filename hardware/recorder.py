"""Appends samples and markers to an XDF file that is valid whenever the program stops."""

import os
import tempfile
import threading
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.xdf_writing import XdfEncoder
from processing.markers import SIGNAL_GAP, Marker
from processing.recording import Chunk, SignalInfo

FLUSH_EVERY_S = 0.5
MAX_HELD_BYTES = 512 * 2**20
"""Half an hour of 64 channels at 1 kHz."""
BLOCK_BYTES = 2**20
"""Encoding copies its samples several times, so a backlog goes in blocks of about this size."""


class Recorder:
    """`write` only queues; a thread of its own waits for the disk.

    `problem` is None while all is well, and otherwise a message for the operator.
    """

    def __init__(
        self,
        path: Path | str,
        info: SignalInfo,
        about: Mapping[str, Any],
        *,
        flush_every_s: float = FLUSH_EVERY_S,
        max_held_bytes: int = MAX_HELD_BYTES,
    ) -> None:
        self.path = Path(path)
        self._period_s = 1 / info.rate_hz
        self._flush_every_s = flush_every_s
        self._max_held_bytes = max_held_bytes
        self._encoder = XdfEncoder(info, about)
        self._opening = self._encoder.opening()
        self._lock = threading.Lock()
        self._queued: deque[Chunk] = deque()
        self._unwritten: deque[bytes] = deque()
        self._held_bytes = 0
        self._gap_s: tuple[float, float] | None = None
        self._dropped_s = 0.0
        self._disk_problem: str | None = None
        self._file = _DurableFile(self.path, self._opening)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_flushing, name="recorder", daemon=True)
        self._thread.start()

    @property
    def problem(self) -> str | None:
        if not self._dropped_s:
            return self._disk_problem
        dropped = tr(
            "{seconds:.1f} s of signal fitted neither on the disk nor in memory, and are missing.",
            seconds=self._dropped_s,
        )
        return f"{self._disk_problem or ''} {dropped}".strip()

    def write(self, chunk: Chunk) -> None:
        """The chunk's arrays must not be changed afterwards."""
        with self._lock:
            if chunk.times_s.size and self._held_bytes > self._max_held_bytes:
                first_s = self._gap_s[0] if self._gap_s else float(chunk.times_s[0])
                self._gap_s = (first_s, float(chunk.times_s[-1]) + self._period_s)
                self._dropped_s += chunk.times_s.size * self._period_s
                chunk = Chunk.of_markers(len(chunk.samples_uv), chunk.markers)
            elif chunk.times_s.size and self._gap_s:
                gap = Marker(self._gap_s[0], SIGNAL_GAP, self._gap_s[1] - self._gap_s[0])
                chunk = Chunk(chunk.samples_uv, chunk.times_s, (gap, *chunk.markers))
                self._gap_s = None
            if chunk:
                self._queued.append(chunk)
                self._held_bytes += _size(chunk)

    def close(self) -> None:
        """Writes the rest. What the disk still refuses goes to a file that `problem` names."""
        if self._closing.is_set():
            return
        self._closing.set()
        self._thread.join()
        self._flush()
        if self._unwritten:
            self._disk_problem = self._rescue()
        else:
            with suppress(OSError):  # The footers add nothing that a reader needs.
                self._file.append(self._encoder.ending())
        self._file.close()

    def _keep_flushing(self) -> None:
        while not self._closing.wait(self._flush_every_s):
            self._flush()

    def _flush(self) -> None:
        with self._lock:
            queued, self._queued = self._queued, deque()
        for chunks in _blocks(queued):
            self._unwritten.append(self._encoder.block(chunks))
            self._count_held(len(self._unwritten[-1]) - sum(map(_size, chunks)))
        try:
            while self._unwritten:
                self._file.append(self._unwritten[0])
                self._count_held(-len(self._unwritten.popleft()))
        except OSError as error:
            self._disk_problem = tr(
                "Evoke cannot write to {path}: {reason}. It holds the signal in memory and keeps "
                "trying. Free some space on the disk before you stop.",
                path=self.path,
                reason=error.strerror or error,
            )
        else:
            self._disk_problem = None

    def _count_held(self, more_bytes: int) -> None:
        with self._lock:
            self._held_bytes += more_bytes

    def _rescue(self) -> str:
        try:
            path = Path(tempfile.mkdtemp(prefix="evoke-")) / f"{self.path.stem}-rest.xdf"
            rest = b"".join([self._opening, *self._unwritten, self._encoder.ending()])
            _DurableFile(path, rest).close()
        except (OSError, HardwareError):
            return tr(
                "The disk is full or failing, and the end of the recording could not be saved. "
                "{path} holds what came before. Free some space before you record again.",
                path=self.path,
            )
        return tr(
            "The disk is full or failing, so {path} holds only the start of the recording. "
            "The rest is in {rest}, a temporary folder: move it somewhere safe now.",
            path=self.path,
            rest=path,
        )


class _DurableFile:
    """A new, owner-only file, to which each append is added whole and synced, or not at all."""

    def __init__(self, path: Path, opening: bytes) -> None:
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        self._size = 0
        try:
            self._descriptor = os.open(path, flags, 0o600)
        except FileExistsError:
            raise overwrite_refusal(path) from None
        except OSError as error:
            raise _unwritable(path, error) from error
        try:
            self.append(opening)
        except OSError as error:
            self.close()
            path.unlink()
            raise _unwritable(path, error) from error
        # The file's name must survive a power cut too. Windows cannot open a folder.
        with suppress(OSError):
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def append(self, data: bytes) -> None:
        try:
            os.lseek(self._descriptor, self._size, os.SEEK_SET)
            rest = memoryview(data)
            while rest:
                rest = rest[os.write(self._descriptor, rest) :]
            os.fsync(self._descriptor)
        except OSError:
            with suppress(OSError):
                os.ftruncate(self._descriptor, self._size)
            raise
        self._size += len(data)

    def close(self) -> None:
        with suppress(OSError):  # Whatever was appended has been synced.
            os.close(self._descriptor)


def overwrite_refusal(path: Path) -> HardwareError:
    return HardwareError(
        tr("{path} exists, and a recording is never overwritten. Choose another name.", path=path)
    )


def _unwritable(path: Path, error: OSError) -> HardwareError:
    return HardwareError(
        tr(
            "Evoke cannot record to {path}: {reason}. "
            "Check that the folder exists, is writable and has free space.",
            path=path,
            reason=error.strerror or error,
        )
    )


def _blocks(queued: deque[Chunk]) -> Iterator[list[Chunk]]:
    """Empties the queue as it goes."""
    while queued:
        chunks, size = [], 0
        while queued and size < BLOCK_BYTES:
            chunks.append(queued.popleft())
            size += _size(chunks[-1])
        yield chunks


def _size(chunk: Chunk) -> int:
    return chunk.samples_uv.nbytes + chunk.times_s.nbytes
