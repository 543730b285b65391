"""A private copy of the sound part of a file that MNE would refuse, for MNE to read instead."""

import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable
from io import BufferedIOBase
from pathlib import Path
from typing import Any

_BYTES_AT_ONCE = 2**20


def open_mended(name: str, pieces: Iterable[bytes], read: Callable[[Path], Any]) -> Any:
    """What `read` gives for a file made of `pieces`. The file lasts as long as that does."""
    folder = Path(tempfile.mkdtemp(prefix="evoke-"))
    try:
        with (folder / name).open("wb") as file:
            file.writelines(pieces)
        raw = read(folder / name)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(raw, shutil.rmtree, folder, ignore_errors=True)
    return raw


def pieces_of(file: BufferedIOBase, start: int, stop: int) -> Iterable[bytes]:
    file.seek(start)
    for at in range(start, stop, _BYTES_AT_ONCE):
        yield file.read(min(_BYTES_AT_ONCE, stop - at))
