"""XDF's chunks (github.com/sccn/xdf): what they hold, and how their samples are unpacked.

pyxdf unpacks one sample at a time and loads every stream; this goes a chunk at a time.
"""

import struct
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hardware.formats.file_bytes import FileBytes
from hardware.stream_header import StreamHeader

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
Bytes = bytes | FileBytes


class Tag(IntEnum):
    FILE_HEADER = 1
    STREAM_HEADER = 2
    SAMPLES = 3
    CLOCK_OFFSET = 4
    BOUNDARY = 5
    STREAM_FOOTER = 6


@dataclass(frozen=True, slots=True)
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

    def __post_init__(self) -> None:
        if not self.is_text and self.header.value_format not in _VALUE_TYPES:
            raise ValueError("not a format of XDF")

    @property
    def is_text(self) -> bool:
        return self.header.value_format == "string"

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
    """`xdf_index.index_of`, for bytes that have no name."""
    from hardware.formats import xdf_index

    return xdf_index.index_of(Path("data.xdf"), data)


def numeric_samples(data: Bytes, stream: Stream, block: Block) -> tuple[np.ndarray, np.ndarray]:
    """Values (n, channels) and stamps (n,), which are NaN where the file leaves them out.

    Where damage has made a stamp's flag wrong, the chunk's samples are all NaN.
    """
    body, width = data[block.start : block.stop], stream.value_bytes
    value_type = _VALUE_TYPES[stream.header.value_format]
    if len(body) == block.count * (9 + width):
        rows = np.frombuffer(body, stamped_row(value_type, len(stream.header.channels)))
        return rows["values"], rows["stamp"].copy()
    if len(body) == block.count * (1 + width):
        values = np.frombuffer(body, np.uint8).reshape(block.count, -1)[:, 1:]
        return values.copy().view(value_type), np.full(block.count, np.nan)
    starts = np.array(sample_starts(body, width, block.count), int)
    if starts.size < block.count or starts[-1] + width + (9 if body[starts[-1]] else 1) < len(body):
        shape = (block.count, len(stream.header.channels))
        return np.broadcast_to(np.nan, shape), np.full(block.count, np.nan)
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
                length, at = number_at(body, at)
                row.append(body[at : at + length])
                at += length
            if at > len(body):
                break
            rows.append(row)
            stamps_s.append(stamp_s)
    except (ValueError, IndexError, struct.error):
        pass
    return rows, np.array(stamps_s)


def stamped_row(value_type: str, channel_count: int) -> np.dtype:
    return np.dtype([("flag", "u1"), ("stamp", "<f8"), ("values", value_type, (channel_count,))])


def sample_starts(body: bytes, width: int, count: int) -> list[int]:
    """Where each whole sample begins, up to `count` of them."""
    starts, at, size = [], 0, len(body)
    while at < size:
        starts.append(at)
        at += width + (9 if body[at] else 1)
    return starts[: min(count, len(starts) - (at > size))]


def number_at(data: Bytes, at: int) -> tuple[int, int]:
    """A variable-length integer, and where it ends."""
    octets = data[at : at + 9]
    if not octets or octets[0] not in (1, 4, 8) or len(octets) <= octets[0]:
        raise ValueError("not a length")
    return int.from_bytes(octets[1 : 1 + octets[0]], "little"), at + 1 + octets[0]
