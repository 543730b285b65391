"""Evoke's XDF layout, as bytes. docs/recordings.md describes it."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from hardware.channels import Channel
from hardware.formats.xdf_chunks import BOUNDARY, MAGIC, Tag, stamped_row
from hardware.stream_header import NOT_IN_XML, channels_of
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo

FORMAT_VERSION = 1
SIGNAL, MARKERS, DURATIONS = 1, 2, 3


class XdfEncoder:
    """Gives a file's opening, its blocks and its ending. It is valid after any of them."""

    def __init__(self, info: SignalInfo, about: Mapping[str, Any]) -> None:
        self._info = info
        self._notes = json.dumps(
            {"format": FORMAT_VERSION, "signal": asdict(info), "about": dict(about)}, default=_plain
        )
        self._counts = dict.fromkeys((SIGNAL, MARKERS, DURATIONS), 0)
        self._spans_s: dict[int, tuple[float, float]] = {}

    def opening(self) -> bytes:
        info = self._info
        began = datetime.now().astimezone().isoformat(timespec="seconds")
        header = _fields(version="1.0", datetime=began, evoke=self._notes)
        durations = [Channel("marker", "index"), Channel("duration", "time", "seconds")]
        return (
            MAGIC
            + _chunk(Tag.FILE_HEADER, _document(header))
            + _header(
                SIGNAL, info.name or "Evoke", "EEG", "float32", channels_of(info), info.rate_hz
            )
            + _header(MARKERS, "Evoke-markers", "Markers", "string", [Channel("marker")])
            + _header(DURATIONS, "Evoke-durations", "Durations", "double64", durations)
        )

    def block(self, chunks: Sequence[Chunk]) -> bytes:
        """Durations go before markers, and markers before samples, so that a cut orphans none."""
        markers = [marker for chunk in chunks for marker in chunk.markers]
        lasting = [
            (marker.time_s, number, marker.duration_s)
            for number, marker in enumerate(markers, self._counts[MARKERS])
            if marker.duration_s
        ]
        table = np.array(lasting).reshape(-1, 3)
        marker_times_s = np.array([marker.time_s for marker in markers])
        times_s = np.concatenate([chunk.times_s for chunk in chunks])
        samples_uv = np.concatenate([chunk.samples_uv for chunk in chunks], axis=1)
        return (
            self._samples(DURATIONS, table[:, 0], _rows(table[:, 0], table[:, 1:], "<f8"))
            + self._samples(MARKERS, marker_times_s, b"".join(map(_text_row, markers)))
            + self._samples(SIGNAL, times_s, _rows(times_s, samples_uv.T, "<f4"))
            + _chunk(Tag.BOUNDARY, BOUNDARY)
        )

    def ending(self) -> bytes:
        footers = []
        for stream, count in self._counts.items():
            first_s, last_s = self._spans_s.get(stream, (0.0, 0.0))
            footer = _fields(first_timestamp=first_s, last_timestamp=last_s, sample_count=count)
            footers.append(_stream_chunk(Tag.STREAM_FOOTER, stream, _document(footer)))
        return b"".join(footers)

    def _samples(self, stream: int, times_s: np.ndarray, rows: bytes) -> bytes:
        if not times_s.size:
            return b""
        offset = b""
        if stream not in self._spans_s:
            # All is on one clock already; other readers expect to be told so.
            offset = _stream_chunk(Tag.CLOCK_OFFSET, stream, struct.pack("<dd", times_s[0], 0.0))
        first_s = self._spans_s.get(stream, times_s)[0]
        self._spans_s[stream] = (float(first_s), float(times_s[-1]))
        self._counts[stream] += times_s.size
        return offset + _stream_chunk(Tag.SAMPLES, stream, _number(times_s.size) + rows)


def _header(
    stream: int,
    name: str,
    kind: str,
    value_format: str,
    channels: Sequence[Channel],
    rate_hz: float = 0.0,
) -> bytes:
    listed = "".join(
        f"<channel>{_fields(label=channel.label, type=channel.kind, unit=channel.unit)}</channel>"
        for channel in channels
    )
    fields = _fields(
        name=name,
        type=kind,
        channel_count=len(channels),
        nominal_srate=rate_hz,
        channel_format=value_format,
    )
    # Without this, pyxdf would straighten the stamps and so close the short gaps.
    keep_stamps = f"<synchronization>{_fields(can_drop_samples='true')}</synchronization>"
    xml = f"{fields}<desc><channels>{listed}</channels>{keep_stamps}</desc>"
    return _stream_chunk(Tag.STREAM_HEADER, stream, _document(xml))


def _rows(times_s: np.ndarray, values: np.ndarray, value_type: str) -> bytes:
    rows = np.empty(times_s.size, stamped_row(value_type, values.shape[1]))
    rows["flag"], rows["stamp"], rows["values"] = 8, times_s, values
    return rows.tobytes()


def _text_row(marker: Marker) -> bytes:
    text = marker.text.encode(errors="replace")
    return struct.pack("<Bd", 8, marker.time_s) + _number(len(text)) + text


def _fields(**values: object) -> str:
    return "".join(
        f"<{name}>{escape(NOT_IN_XML.sub(' ', str(value)))}</{name}>"
        for name, value in values.items()
    )


def _document(fields: str) -> bytes:
    return f'<?xml version="1.0"?><info>{fields}</info>'.encode()


def _stream_chunk(tag: Tag, stream: int, body: bytes) -> bytes:
    return _chunk(tag, struct.pack("<I", stream) + body)


def _chunk(tag: Tag, body: bytes) -> bytes:
    return _number(len(body) + 2) + struct.pack("<H", tag) + body


def _number(value: int) -> bytes:
    size = 1 if value < 2**8 else 4 if value < 2**32 else 8
    return bytes([size]) + value.to_bytes(size, "little")


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
