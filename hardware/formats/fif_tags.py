"""Goes through a FIF file's tags before MNE does, which believes all that they claim."""

import gzip
import re
import struct
import zlib
from contextlib import suppress
from dataclasses import dataclass
from io import BufferedIOBase
from pathlib import Path

from mne.io.constants import FIFF

from hardware.formats.contents import damaged
from hardware.formats.limits import MOST_CHUNK_BYTES, check_claims, check_expansion

_TAG = struct.Struct(">iiii")  # kind, type, size, where the next is
_NO_NEXT = -1


@dataclass
class Part:
    """One file of a recording. `misleading` tags would hang MNE or make it allocate wildly."""

    sound_bytes: int = 0
    ended: bool = False
    misleading: bool = False
    following: Path | None = None


def parts_of(path: Path) -> list[Part]:
    """MNE splits a recording at 2 GB, and each part names the next."""
    parts, seen = [_part(path)], {path.resolve()}
    while (following := parts[-1].following) and following.is_file():
        if following.resolve() in seen:
            raise damaged(path)
        seen.add(following.resolve())
        parts.append(_part(following))
        if parts[-1].misleading:
            raise damaged(following)
    return parts


def opened(path: Path) -> BufferedIOBase:
    return gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb")


def _part(path: Path) -> Part:
    part, stored, role = Part(), path.stat().st_size, 0
    jumps: dict[int, int] = {}  # From where, by where to.
    with opened(path) as file, suppress(EOFError, zlib.error, gzip.BadGzipFile):
        while len(tag := file.read(_TAG.size)) == _TAG.size:
            kind, _, size, following = _TAG.unpack(tag)
            start, stop = file.tell() - _TAG.size, file.tell() + size
            wild = size > MOST_CHUNK_BYTES and stop > stored
            if wild or kind <= 0 or size < 0 or following < _NO_NEXT or following in jumps:
                part.misleading = True
                break
            check_claims(path, chunk_bytes=size)
            if isinstance(file, gzip.GzipFile):
                check_expansion(path, stored_bytes=stored, expanded_bytes=max(stop, following))
            head = file.read(min(size, 255))
            if size > 255:
                file.seek(stop - 1)
                file.read(1)
            if file.tell() < stop or (stop > stored and not isinstance(file, gzip.GzipFile)):
                part.misleading = following > 0
                break
            part.sound_bytes = max(part.sound_bytes, stop)
            number = int.from_bytes(head[:4], signed=True)
            if kind == FIFF.FIFF_NCHAN and number:
                check_claims(path, channels=number)
            elif kind == FIFF.FIFF_MNE_BASELINE_MIN:  # The annotations' onsets.
                check_claims(path, markers=size // 4)
            elif kind == FIFF.FIFF_REF_ROLE:
                role = number
            elif role == FIFF.FIFFV_ROLE_NEXT_FILE and kind == FIFF.FIFF_REF_FILE_NAME:
                part.following = path.parent / head.decode("latin-1").replace("\0", "")
            elif role == FIFF.FIFFV_ROLE_NEXT_FILE and kind == FIFF.FIFF_REF_FILE_NUM:
                name = re.sub(r"(-\d+)?\.", f"-{number}.", path.name, count=1)
                part.following = part.following or path.with_name(name)
            if following == _NO_NEXT:
                part.ended = True
                break
            if following:
                jumps[following] = start
                file.seek(following)
    if part.misleading:
        part.sound_bytes = min([part.sound_bytes, *jumps.values()])
    return part
