"""Reads XDF: Evoke's own exactly as written, and LabRecorder's with its clocks reconciled."""

import json
import mmap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from hardware.channels import Montage
from hardware.dejitter import Dejitter
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, no_samples
from hardware.formats.limits import check_claims
from hardware.formats.options import ReadOptions
from hardware.formats.xdf_chunks import (
    Block,
    Bytes,
    Index,
    Stream,
    index_of,
    numeric_samples,
    text_samples,
)
from hardware.formats.xdf_clock import on_recorder_clock
from hardware.formats.xdf_writing import DURATIONS, FORMAT_VERSION, MARKERS
from hardware.stream_header import TIMED_KIND, TIMED_SUFFIX, marker_of
from processing.markers import Marker
from processing.recording import SignalInfo


def scan(path: Path, options: ReadOptions) -> Contents:
    with _mapped(path) as data:
        index = index_of(data)
        notes = _evoke_notes(path, index)
        signal, warnings = _main_signal(path, index)
        check_claims(path, channels=len(signal.header.channels), rate_hz=signal.header.rate_hz)
        montage = _own_montage(notes["signal"]) if notes else signal.header.montage()
        markers = _own_markers(data, index) if notes else _foreign_markers(data, index)
        ends = [signal.blocks[0], *signal.blocks[1:][-1:]]
        _, end_stamps_s = _read(data, signal, ends, montage)
        excerpt_uv, _ = _read(data, signal, _middle_blocks(signal), montage)
    rate_hz, count = montage.info.rate_hz, signal.count
    duration_s = max(
        float(end_stamps_s[-1] - end_stamps_s[0]) + 1 / rate_hz, 0.99 * count / rate_hz
    )

    def load() -> tuple[np.ndarray, np.ndarray]:
        with _mapped(path) as data:
            samples_uv, times_s = _read(data, signal, signal.blocks, montage)
        return samples_uv, times_s if notes else Dejitter(rate_hz)(times_s, flush=True)

    description = Description(
        info=montage.info,
        samples=count,
        start_s=float(end_stamps_s[0]),
        duration_s=duration_s,
        markers=tuple(markers),
        about=notes.get("about", {}),
        warnings=(*_damage(index, signal), *warnings, *montage.warnings),
    )
    return Contents(description, excerpt_uv, load, montage.gains)


@contextmanager
def _mapped(path: Path) -> Iterator[Bytes]:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        yield data


def _evoke_notes(path: Path, index: Index) -> dict[str, Any]:
    text = None if index.header is None else index.header.findtext("evoke")
    notes = json.loads(text or "{}")
    if notes and notes["format"] > FORMAT_VERSION:
        raise HardwareError(
            tr("{path} was recorded by a newer Evoke. Update Evoke to open it.", path=path)
        )
    return notes


def _main_signal(path: Path, index: Index) -> tuple[Stream, list[str]]:
    signals = [each for each in index.streams.values() if each.header.is_signal and each.blocks]
    if not signals:
        raise no_samples(path)
    main = max(
        signals, key=lambda each: (each.header.kind.lower() == "eeg", each.count * each.value_bytes)
    )
    others = [each.header.name for each in signals if each is not main]
    if not others:
        return main, []
    return main, [
        tr(
            "The file holds several signals. Evoke read {name} and left out {others}.",
            name=main.header.name,
            others=", ".join(others),
        )
    ]


def _own_montage(signal: dict[str, Any]) -> Montage:
    channels, auxiliary = tuple(signal["channels"]), tuple(signal["auxiliary"])
    info = SignalInfo(channels, signal["rate_hz"], auxiliary, signal["name"])
    return Montage(info, np.ones(len(channels)))


def _middle_blocks(signal: Stream) -> list[Block]:
    blocks, count = [], 0
    for block in signal.blocks[len(signal.blocks) // 2 :]:
        blocks.append(block)
        count += block.count
        if count >= 2 * signal.header.rate_hz:
            break
    return blocks


def _read(
    data: Bytes, signal: Stream, blocks: Sequence[Block], montage: Montage
) -> tuple[np.ndarray, np.ndarray]:
    count = sum(block.count for block in blocks)
    samples_uv, stamps_s = np.empty((len(montage.gains), count), np.float32), np.empty(count)
    scaled, at = (montage.gains != 1).any(), 0
    for block in blocks:
        values, stamps_s[at : at + block.count] = numeric_samples(data, signal, block)
        samples_uv[:, at : at + block.count] = (values * montage.gains if scaled else values).T
        at += block.count
    return samples_uv, on_recorder_clock(stamps_s, signal)


def _markers(data: Bytes, stream: Stream) -> list[Marker]:
    if not stream.blocks:
        return []
    unpack = text_samples if stream.header.value_format == "string" else numeric_samples
    blocks = [unpack(data, stream, block) for block in stream.blocks]
    times_s = on_recorder_clock(np.concatenate([stamps_s for _, stamps_s in blocks]), stream)
    rows: list[Any] = [row for values, _ in blocks for row in values]
    return [marker_of(*sample, stream.header.kind) for sample in zip(times_s, rows, strict=True)]


def _own_markers(data: Bytes, index: Index) -> list[Marker]:
    markers, durations = _markers(data, index.streams[MARKERS]), index.streams[DURATIONS]
    for block in durations.blocks:
        rows, stamps_s = numeric_samples(data, durations, block)
        for (number, duration_s), time_s in zip(rows.tolist(), stamps_s, strict=True):
            # Where damage took markers away, the later ones stand before their number.
            for at in range(min(int(number), len(markers) - 1), -1, -1):
                if markers[at].time_s == time_s:
                    markers[at] = replace(markers[at], duration_s=duration_s)
                    break
    return markers


def _foreign_markers(data: Bytes, index: Index) -> list[Marker]:
    streams = [each for each in index.streams.values() if each.header.is_markers and each.blocks]
    timed = {each.header.name for each in streams if each.header.kind == TIMED_KIND}
    return [
        marker
        for stream in streams
        if stream.header.name + TIMED_SUFFIX not in timed
        for marker in _markers(data, stream)
    ]


def _damage(index: Index, signal: Stream) -> list[str]:
    read_s = signal.count / signal.header.rate_hz
    # LabRecorder writes no footer for a marker stream whose sender went away.
    if not signal.closed:
        return [
            tr(
                "The file is cut short, or still being recorded. {seconds:.1f} s were read.",
                seconds=read_s,
            )
        ]
    if index.lost_bytes:
        return [
            tr(
                "The file is damaged: {count} bytes were skipped, and {seconds:.1f} s were read.",
                count=index.lost_bytes,
                seconds=read_s,
            )
        ]
    return []
