"""Finds the chunks of an XDF file, and recovers what a cut or damaged one still holds."""

import struct
from pathlib import Path

from hardware.formats.contents import damaged
from hardware.formats.limits import check_claims
from hardware.formats.xdf_chunks import (
    BOUNDARY,
    MAGIC,
    Block,
    Bytes,
    Index,
    Stream,
    Tag,
    number_at,
    sample_starts,
)
from hardware.stream_header import StreamHeader, decoded, parse_xml

_BYTES_AT_ONCE = 2**22
_FIXED_SIZES = {Tag.BOUNDARY: 2 + len(BOUNDARY), Tag.CLOCK_OFFSET: 2 + 4 + 16}


def index_of(path: Path, data: Bytes) -> Index:
    """Skips from damage to the next boundary chunk, and keeps a cut chunk's whole samples."""
    if data[: len(MAGIC)] != MAGIC:
        raise damaged(path)
    index, at = Index(), len(MAGIC)
    while at < len(data):
        try:
            length, start = number_at(data, at)
            _note(path, index, data, start, start + length)
            at = start + length
        except (ValueError, struct.error):
            boundary = data.find(BOUNDARY, at, len(data))
            resume = len(data) if boundary < 0 else boundary + len(BOUNDARY)
            index.lost_bytes += resume - at
            at = resume
    return index


def _note(path: Path, index: Index, data: Bytes, start: int, stop: int) -> None:
    """Raises ValueError where the chunk's length is not to be believed."""
    code, number = struct.unpack("<HI", data[start : start + 6])
    tag, stream = Tag(code), index.streams.get(number)
    if stop < start + 6 or stop - start != _FIXED_SIZES.get(tag, stop - start):
        raise ValueError("a chunk has an impossible length")
    if stop > len(data) and tag != Tag.SAMPLES:
        raise ValueError("a chunk is cut")
    if tag == Tag.BOUNDARY:
        return
    # The length of a chunk of numbers is checked against their count, without reading them.
    counted = tag == Tag.SAMPLES and stream and not stream.is_text and stop <= len(data)
    if not counted and data.find(BOUNDARY, start, stop + len(BOUNDARY)) in range(start, stop):
        raise ValueError("a chunk runs over a boundary")
    if tag in (Tag.FILE_HEADER, Tag.STREAM_HEADER):
        check_claims(path, header_bytes=stop - start)
        try:
            _note_header(index, tag, number, data[start:stop])
        except ValueError:
            index.lost_bytes += stop - start
        check_claims(path, streams=len(index.streams))
    elif not stream:
        index.lost_bytes += min(stop, len(data)) - start
    elif tag == Tag.CLOCK_OFFSET:
        stream.clock_offsets_s.append(struct.unpack("<dd", data[start + 6 : stop]))
    elif tag == Tag.STREAM_FOOTER:
        stream.closed = True
    else:
        count, start = number_at(data, start + 6)
        stream.closed = False
        find = _text_blocks if stream.is_text else _numeric_blocks
        stream.blocks += [b for b in find(path, stream, data, Block(start, stop, count)) if b.count]


def _note_header(index: Index, tag: Tag, number: int, chunk: bytes) -> None:
    if tag == Tag.FILE_HEADER:
        index.header = parse_xml(decoded(chunk[2:]))
    else:
        index.streams.setdefault(number, Stream(StreamHeader.from_xml(decoded(chunk[6:]))))


def _text_blocks(path: Path, stream: Stream, data: Bytes, claim: Block) -> list[Block]:
    size = max(min(claim.stop, len(data)) - claim.start, 0)
    check_claims(path, chunk_bytes=size)
    room = size // (1 + 2 * len(stream.header.channels))
    return [Block(claim.start, claim.start + size, min(claim.count, room))]


def _numeric_blocks(path: Path, stream: Stream, data: Bytes, claim: Block) -> list[Block]:
    start, stop, count, width = claim.start, claim.stop, claim.count, stream.value_bytes
    stamps, odd_bytes = divmod(stop - start - count * (1 + width), 8)
    if odd_bytes or not 0 <= stamps <= count:
        raise ValueError("a chunk's size does not fit its samples")
    blocks = []
    if count and stamps == count:
        row = 9 + width
        step = _BYTES_AT_ONCE // row + 1
        while start + step * row < min(stop, len(data)):
            blocks.append(Block(start, start + step * row, step))
            start, count = start + step * row, count - step
        # After a power cut a file may end in zeros, where its data never reached the disk.
        if data[stop - row : stop - row + 1] == b"\0" and stop <= len(data):
            return [*blocks, _whole_samples(data[start:stop].rstrip(b"\0"), start, width, count)]
    check_claims(path, chunk_bytes=min(stop, len(data)) - start)
    if stop > len(data):
        return [*blocks, _whole_samples(data[start:stop], start, width, count)]
    return [*blocks, Block(start, stop, count)]


def _whole_samples(body: bytes, start: int, width: int, count: int) -> Block:
    starts = sample_starts(body, width, count)
    size = starts[-1] + width + (9 if body[starts[-1]] else 1) if starts else 0
    return Block(start, start + size, len(starts))
