"""Reads XDF: Evoke's own exactly as written, and LabRecorder's with its clocks reconciled."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from hardware.channels import Montage
from hardware.dejitter import Dejitter
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, damaged, excerpt_samples, no_samples
from hardware.formats.file_bytes import bytes_of
from hardware.formats.limits import check_claims
from hardware.formats.options import ReadOptions
from hardware.formats.xdf_chunks import Block, Bytes, Index, Stream, numeric_samples
from hardware.formats.xdf_clock import on_recorder_clock
from hardware.formats.xdf_index import index_of
from hardware.formats.xdf_markers import foreign_markers, own_markers
from hardware.formats.xdf_stamps import rising
from hardware.formats.xdf_writing import FORMAT_VERSION
from processing.recording import SignalInfo

_END_SAMPLES = 16
"""Enough to tell a damaged first or last stamp by its neighbours."""


def scan(path: Path, options: ReadOptions) -> Contents:
    with bytes_of(path) as data:
        index = index_of(path, data)
        notes = _evoke_notes(path, index)
        signal, warnings = _main_signal(path, index)
        check_claims(path, channels=len(signal.header.channels), rate_hz=signal.header.rate_hz)
        own = _own_montage(notes, signal) if notes else None
        if notes != {} and not own:
            warnings.append(
                tr("Evoke's notes in the file are damaged. Its settings and durations are lost.")
            )
        montage = own or signal.header.montage()
        markers = (own_markers if own else foreign_markers)(path, data, index)
        rate_hz, count, blocks = montage.info.rate_hz, signal.count, signal.blocks
        head, tail = _enough(blocks, _END_SAMPLES), _enough(blocks[::-1], _END_SAMPLES)[::-1]
        end_stamps_s = _read(data, signal, head + [b for b in tail if b not in head], montage)[1]
        middle = _enough(blocks[len(blocks) // 2 :], excerpt_samples(len(montage.gains), rate_hz))
        excerpt_uv, _ = _read(data, signal, middle, montage)
    end_stamps_s, _ = rising(end_stamps_s, 1 / rate_hz)
    load_warnings = []
    duration_s = max(
        float(end_stamps_s[-1] - end_stamps_s[0]) + 1 / rate_hz, 0.99 * count / rate_hz
    )

    def load() -> tuple[np.ndarray, np.ndarray]:
        with bytes_of(path) as data:
            samples_uv, times_s = _read(data, signal, signal.blocks, montage)
        if not own:
            times_s = Dejitter(rate_hz)(times_s, flush=True)
        times_s, mended = rising(times_s, 1 / rate_hz)
        if mended:
            load_warnings.append(
                tr(
                    "{count} samples have damaged stamps, and were timed by their neighbours.",
                    count=mended,
                )
            )
        return samples_uv, times_s

    description = Description(
        info=montage.info,
        samples=count,
        start_s=float(end_stamps_s[0]),
        duration_s=duration_s,
        markers=tuple(markers),
        about=notes["about"] if own and notes else {},
        warnings=(*_damage(index, signal), *warnings, *montage.warnings),
    )
    return Contents(description, excerpt_uv, load, montage.gains, load_warnings=load_warnings)


def _evoke_notes(path: Path, index: Index) -> dict[str, Any] | None:
    """Empty in another program's file, and None if they are damaged."""
    text = None if index.header is None else index.header.findtext("evoke")
    if not text:
        return {}
    try:
        notes = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if not isinstance(notes, dict) or not isinstance(notes.get("format"), int):
        return None
    if notes["format"] > FORMAT_VERSION:
        raise HardwareError(
            tr("{path} was recorded by a newer Evoke. Update Evoke to open it.", path=path)
        )
    return notes


def _main_signal(path: Path, index: Index) -> tuple[Stream, list[str]]:
    signals = [each for each in index.streams.values() if each.header.is_signal and each.blocks]
    if not signals:
        raise damaged(path) if index.lost_bytes else no_samples(path)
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


def _own_montage(notes: dict[str, Any], signal: Stream) -> Montage | None:
    """None unless the notes are whole, and agree with the stream's header."""
    match notes:
        case {
            "signal": {
                "channels": list(channels),
                "auxiliary": list(auxiliary),
                "rate_hz": int(rate_hz) | float(rate_hz),
                "name": str(name),
            },
            "about": dict(),
        } if (
            all(isinstance(each, str) for each in channels + auxiliary)
            and len(channels) == len(signal.header.channels)
            and 0 < rate_hz < 2 * signal.header.rate_hz
            and math.isclose(rate_hz, signal.header.rate_hz, rel_tol=1e-6)
        ):
            info = SignalInfo(tuple(channels), rate_hz, tuple(auxiliary), name)
            return Montage(info, np.ones(len(channels)))
    return None


def _enough(blocks: Sequence[Block], samples: int) -> list[Block]:
    """The first blocks that hold this many samples."""
    taken = []
    for block in blocks:
        taken.append(block)
        if (samples := samples - block.count) <= 0:
            break
    return taken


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
