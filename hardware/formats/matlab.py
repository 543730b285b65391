"""Walks MATLAB's MAT files of versions 5 to 7 ("MAT-File Format", MathWorks), front to back.

scipy loads a structure whole, with any samples inside it, and allocates whatever it claims.
Here nothing is read until it is asked for. What is cut or damaged raises ValueError.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hardware.formats.file_bytes import bytes_of
from hardware.formats.limits import MOST_HEADER_BYTES, check_expansion

_MATRIX, _COMPRESSED = 14, 15
_STRUCTURE, _TEXT, _NUMERIC = 2, 4, range(6, 16)
_NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_ENCODINGS = {4: "utf-16", 16: "utf-8", 17: "utf-16", 18: "utf-32"}
_BYTES_AT_ONCE = 2**18


class Stretch:
    """A part of a file, inflated if need be. Going back in a compressed one starts it afresh."""

    _held: bytearray
    _held_from: int
    _next: int

    def __init__(self, path: Path, start: int, stop: int, compressed: bool = False) -> None:
        self._path, self._start, self._stop, self._compressed = path, start, stop, compressed
        self._rewind()

    def read(self, start: int, stop: int) -> bytes:
        if start < self._held_from:
            self._rewind()
        if not self._compressed and start > self._held_from + len(self._held):
            self._held, self._held_from, self._next = bytearray(), start, self._start + start
        while True:
            passed = min(start - self._held_from, len(self._held))
            del self._held[:passed]
            self._held_from += passed
            if self._held_from + len(self._held) >= stop or not (more := self._more()):
                return bytes(self._held[: stop - start])
            self._held += more

    def reach(self, stop: int) -> int:
        """`stop`, or the end if that comes first."""
        if not self._compressed:
            return min(stop, self._stop - self._start)
        return stop if self.read(stop - 1, stop) else self._held_from

    def is_whole(self, size: int) -> bool:
        """Whether it has `size` bytes, and any checksum after them is right."""
        if self.reach(size) < size:
            return False
        return not self._compressed or (self.reach(size + 8) < size + 8 and self._inflater.eof)

    def _rewind(self) -> None:
        self._inflater, self._next = zlib.decompressobj(), self._start
        self._held, self._held_from = bytearray(), 0

    def _more(self) -> bytes:
        while not self._inflater.eof:
            stored = self._inflater.unconsumed_tail
            if not stored:
                with bytes_of(self._path) as data:
                    stored = data[self._next : min(self._next + _BYTES_AT_ONCE, self._stop)]
                self._next += len(stored)
            if not self._compressed:
                return stored
            try:
                if (more := self._inflater.decompress(stored, _BYTES_AT_ONCE)) or not stored:
                    return more
            except zlib.error:
                break
        return b""


@dataclass(frozen=True)
class Matrix:
    """A variable or a field. Its values lie from `start` to `stop` of `data`."""

    data: Stretch
    order: str
    start: int
    stop: int
    kind: int = 0
    shape: tuple[int, ...] = (0,)
    name: str = ""

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_numeric(self) -> bool:
        return self.kind in _NUMERIC

    def layout(self) -> tuple[np.dtype, int, int]:
        """The numbers' type, and where they start and stop. The first index runs fastest."""
        code, start, stop, _ = _element(self.data, self.order, self.start)
        if code not in _NUMBERS or stop > self.stop:
            raise ValueError("not numbers")
        return np.dtype(self.order + _NUMBERS[code]), start, stop

    def value(self) -> str | np.number | None:
        """Its text or its one number; None for anything else."""
        if self.kind == _TEXT and self.size:
            code, octets, _ = _small(self.data, self.order, self.start)
            encoding = _ENCODINGS.get(code, "latin-1")
            if encoding in ("utf-16", "utf-32"):
                encoding += "-le" if self.order == "<" else "-be"
            return octets.decode(encoding, "replace")
        if self.is_numeric and self.size == 1:
            kind, start, _ = self.layout()
            return np.frombuffer(self.data.read(start, start + kind.itemsize), kind, 1)[0]
        return None

    def fields(self) -> Iterator[tuple[int, str, "Matrix"]]:
        """Of a structure: the number of each record, and each of its fields with its name."""
        if self.kind != _STRUCTURE:
            return
        _, octets, at = _small(self.data, self.order, self.start)
        width = int.from_bytes(octets, "little" if self.order == "<" else "big")
        _, octets, at = _small(self.data, self.order, at)
        names = [octets[i : i + width].partition(b"\0")[0] for i in range(0, len(octets), width)]
        for record in range(self.size if names else 0):
            for name in names:
                field = _matrix(self.data, self.order, at)
                if (at := field.stop) > self.stop:
                    raise ValueError("a field runs past its structure")
                yield record, name.decode("latin-1"), field


def variables(path: Path) -> Iterator[Matrix]:
    size = path.stat().st_size
    whole, at, expanded = Stretch(path, 0, size), 128, 0
    order = {b"\0\1IM": "<", b"\1\0MI": ">"}.get(whole.read(124, 128))
    if not order:
        raise ValueError("not a MAT file of versions 5 to 7")
    while at < size:
        code, start, stop, _ = _element(whole, order, at)
        compressed = code == _COMPRESSED
        data = Stretch(path, start if compressed else at, min(stop, size), compressed)
        variable, at = _matrix(data, order, 0), stop
        expanded += variable.stop * compressed
        check_expansion(path, stored_bytes=size, expanded_bytes=expanded)
        yield variable
    if at > size:
        raise ValueError("a variable is cut")


def _matrix(data: Stretch, order: str, at: int) -> Matrix:
    code, start, stop, _ = _element(data, order, at)
    if code != _MATRIX:
        raise ValueError("not a matrix")
    if start == stop:
        return Matrix(data, order, start, stop)
    _, flags, at = _small(data, order, start)
    kind = int(np.frombuffer(flags, order + "u4", 1)[0]) & 0xFF
    if kind not in (_STRUCTURE, _TEXT, *_NUMERIC):
        return Matrix(data, order, at, stop)
    _, sizes, at = _small(data, order, at)
    _, name, at = _small(data, order, at)
    shape = tuple(np.frombuffer(sizes[:128], order + "u4").tolist())
    return Matrix(data, order, at, stop, kind, shape, name.decode("latin-1"))


def _small(data: Stretch, order: str, at: int) -> tuple[int, bytes, int]:
    """An element's type and bytes, and where the next one is."""
    code, start, stop, following = _element(data, order, at)
    if stop - start > MOST_HEADER_BYTES or len(octets := data.read(start, stop)) < stop - start:
        raise ValueError("an element is cut")
    return code, octets, following


def _element(data: Stretch, order: str, at: int) -> tuple[int, int, int, int]:
    """Its type, where its bytes start and stop, and where the next one is."""
    if len(tag := data.read(at, at + 8)) < 8:
        raise ValueError("an element is cut")
    code, size = struct.unpack(order + "II", tag)
    if code >> 16:  # Up to four bytes share the tag's eight.
        return code & 0xFFFF, at + 4, at + 4 + min(code >> 16, 4), at + 8
    return code, at + 8, at + 8 + size, at + 8 + size + -size % 8
