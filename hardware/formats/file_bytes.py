"""A file that is sliced and searched like `bytes`.

Unlike a memory map, it keeps nothing in memory, and survives the file being cut under it.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

_BYTES_AT_ONCE = 2**16


class FileBytes:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._size = file.seek(0, os.SEEK_END)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, span: slice) -> bytes:
        start, stop, _ = span.indices(self._size)
        self._file.seek(start)
        return self._file.read(max(stop - start, 0))

    def find(self, wanted: bytes, start: int, stop: int) -> int:
        for at in range(start, min(stop, self._size), _BYTES_AT_ONCE):
            if (found := self[at : min(at + _BYTES_AT_ONCE + len(wanted), stop)].find(wanted)) >= 0:
                return at + found
        return -1


@contextmanager
def bytes_of(path: Path) -> Iterator[FileBytes]:
    with path.open("rb") as file:
        yield FileBytes(file)
