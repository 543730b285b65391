"""XDF's chunks (github.com/sccn/xdf): finds them in a file, and unpacks their samples.

pyxdf unpacks one sample at a time and loads every stream; this goes a chunk at a time.
"""

import mmap
import struct
from dataclasses import dataclass, field
from enum import IntEnum
from xml.etree.ElementTree import Element

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hardware.stream_header import StreamHeader, decoded, parse_xml

MAGIC = b"XDF:"
BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")
_VALUE_TYPES = {
    "float32": "<f4",
    "double64": "<f8",
    "int8": "i1",
    "int16": "<i2",
    "int32": "<i4",
    "int64": "<i8",
}
Bytes = bytes | mmap.mmap


class Tag(IntEnum):
    FILE_HEADER = 1
    STREAM_HEADER = 2
    SAMPLES = 3
    CLOCK_OFFSET = 4
    BOUNDARY = 5
    STREAM_FOOTER = 6


@dataclass(frozen=True)
class Block:
    """Where `count` samples lie in the file."""

    start: int
    stop: int
    count: int


@dataclass
class Stream:
    header: StreamHeader
    blocks: list[Block] = field(default_factory=list)
    clock_offsets_s: list[tuple[float, float]] = field(default_factory=list)
    closed: bool = False

    @property
    def count(self) -> int:
        return sum(block.count for block in self.blocks)

    @property
    def value_bytes(self) -> int:
        """The size of one numeric sample, without its stamp."""
        return np.dtype(_VALUE_TYPES[self.header.value_format]).itemsize * len(self.header.channels)


@dataclass
class Index:
    header: Element | None = None
    streams: dict[int, Stream] = field(default_factory=dict)
    lost_bytes: int = 0


def index_of(data: Bytes) -> Index:
    """Skips from damage to the next boundary chunk, and keeps a cut chunk's whole samples."""
    if data[:4] != MAGIC:
        raise ValueError("not XDF")
    index, at = Index(), len(MAGIC)
    while at < len(data):
        try:
            length, start = _number(data, at)
            if start + length > len(data) and data.find(BOUNDARY, at) >= 0:
                raise ValueError("a chunk runs past the end")
            _note(index, data, start, start + length)
            at = start + length
        except (ValueError, LookupError, struct.error):
            boundary = data.find(BOUNDARY, at)
            resume = len(data) if boundary < 0 else boundary + len(BOUNDARY)
            index.lost_bytes += resume - at
            at = resume
    return index


def numeric_samples(data: Bytes, stream: Stream, block: Block) -> tuple[np.ndarray, np.ndarray]:
    """Values (n, channels) and stamps (n,), which are NaN where the file leaves them out."""
    body, width = data[block.start : block.stop], stream.value_bytes
    value_type = _VALUE_TYPES[stream.header.value_format]
    if len(body) == block.count * (9 + width):
        rows = np.frombuffer(body, stamped_row(value_type, len(stream.header.channels)))
        return rows["values"], rows["stamp"].copy()
    starts = np.array(_sample_starts(body, width, block.count))
    octets = np.frombuffer(body + bytes(8), np.uint8)
    stamped = octets[starts] != 0
    stamps_s = np.full(block.count, np.nan)
    stamps_s[stamped] = sliding_window_view(octets, 8)[starts[stamped] + 1].view("<f8")[:, 0]
    return sliding_window_view(octets, width)[starts + 1 + 8 * stamped].view(value_type), stamps_s


def text_samples(data: Bytes, stream: Stream, block: Block) -> tuple[list[list[bytes]], np.ndarray]:
    """As `numeric_samples`. Stops at the first sample that is not whole."""
    body, at = data[block.start : block.stop], 0
    rows, stamps_s = [], []
    try:
        for _ in range(block.count):
            stamp_s = struct.unpack_from("<d", body, at + 1)[0] if body[at] else np.nan
            at += 9 if body[at] else 1
            row = []
            for _ in stream.header.channels:
                length, at = _number(body, at)
                row.append(struct.unpack_from(f"{length}s", body, at)[0])
                at += length
            rows.append(row)
            stamps_s.append(stamp_s)
    except (ValueError, IndexError, struct.error):
        pass
    return rows, np.array(stamps_s)


def stamped_row(value_type: str, channel_count: int) -> np.dtype:
    return np.dtype([("flag", "u1"), ("stamp", "<f8"), ("values", value_type, (channel_count,))])


def _note(index: Index, data: Bytes, start: int, stop: int) -> None:
    tag = Tag(struct.unpack_from("<H", data, start)[0])
    if stop < start + 2 or (stop > len(data) and tag != Tag.SAMPLES):
        raise ValueError("a chunk is cut")
    if tag == Tag.FILE_HEADER:
        index.header = parse_xml(decoded(data[start + 2 : stop]))
    if tag in (Tag.FILE_HEADER, Tag.BOUNDARY):
        return
    (number,), start = struct.unpack_from("<I", data, start + 2), start + 6
    if tag == Tag.STREAM_HEADER:
        header = StreamHeader.from_xml(decoded(data[start:stop]))
        index.streams.setdefault(number, Stream(header))
    elif tag == Tag.CLOCK_OFFSET:
        index.streams[number].clock_offsets_s.append(struct.unpack_from("<dd", data, start))
    elif tag == Tag.STREAM_FOOTER:
        index.streams[number].closed = True
    else:
        _note_samples(index.streams[number], data, start, stop)


def _note_samples(stream: Stream, data: Bytes, start: int, stop: int) -> None:
    count, start = _number(data, start)
    stream.closed = False
    if stream.header.value_format != "string":
        width = stream.value_bytes
        stamps, odd_bytes = divmod(stop - start - count * (1 + width), 8)
        if odd_bytes or not 0 <= stamps <= count:
            raise ValueError("a chunk's size does not fit its samples")
        # After a power cut a file may end in zeros, where its data never reached the disk.
        zeroed = 0 < stamps == count and stop <= len(data) and not data[stop - width - 9]
        if stop > len(data) or zeroed:
            body = data[start:stop].rstrip(b"\0") if zeroed else data[start:stop]
            starts = _sample_starts(body, width, count)
            count = len(starts)
            stop = start + (starts[-1] + width + (9 if body[starts[-1]] else 1) if count else 0)
    if count:
        stream.blocks.append(Block(start, stop, count))


def _sample_starts(body: bytes, width: int, count: int) -> list[int]:
    """Where each whole sample begins, up to `count` of them."""
    starts, at, size = [], 0, len(body)
    while at < size:
        starts.append(at)
        at += width + (9 if body[at] else 1)
    return starts[: min(count, len(starts) - (at > size))]


def _number(data: Bytes, at: int) -> tuple[int, int]:
    """A variable-length integer, and where it ends."""
    size = data[at]
    if size not in (1, 4, 8) or at + 1 + size > len(data):
        raise ValueError("not a length")
    return int.from_bytes(data[at + 1 : at + 1 + size], "little"), at + 1 + size
