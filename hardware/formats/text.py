"""Reads tables of text: plain CSV, and those of Evoke, OpenViBE, OpenBCI and Muse."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.channels import microvolts_in, montage_of
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, no_samples
from hardware.formats.limits import check_claims
from hardware.formats.options import ReadOptions
from hardware.formats.text_blocks import blocks_of
from hardware.formats.text_clock import Clock, RowClock
from hardware.formats.text_columns import Columns, columns_of
from hardware.formats.text_markers import OWN_COLUMNS, MarkerCells
from hardware.formats.text_table import find_table
from processing.markers import Marker

_ROWS_TIMED_AT_ONCE = 2**17


def scan(path: Path, options: ReadOptions) -> Contents:
    """Goes through the file a block at a time, and keeps only markers and an excerpt."""
    table = find_table(path)
    columns = columns_of(table)
    own = _is_own(path, columns)
    if not columns.channels:
        raise no_samples(path)
    check_claims(path, channels=len(columns.channels))
    warnings: list[str] = []
    marks = MarkerCells(columns, table.decimal_comma)
    excerpt = np.empty((len(columns.channels), 0))

    def stamps_read() -> Iterator[np.ndarray]:
        nonlocal excerpt
        for count, (values, stamps) in enumerate(blocks_of(table, columns, marks, warnings), 1):
            # The first seconds often hold a transient, so later blocks take over ever more rarely.
            if count.bit_count() == 1 and values.shape[1] >= excerpt.shape[1]:
                excerpt = values
            yield stamps

    row_clock, samples, markers = RowClock(path, columns, options.rate_hz, own), 0, []
    for stamps in _stretches(stamps_read()):
        clock = row_clock(stamps)
        markers += _timed(marks, stamps, clock, samples)
        samples += stamps.size
    if not samples:
        raise no_samples(path)
    markers += _timed(marks, stamps, clock, samples - stamps.size)  # Those below the last sample.
    channels = list(columns.channels.values())
    montage = montage_of(channels, clock.rate_hz, path.stem)
    gains = montage.gains[:, None]

    def load() -> tuple[np.ndarray, np.ndarray]:
        samples_uv = np.empty((len(channels), samples), np.float32)

        def stamps_loaded(at: int = 0) -> Iterator[np.ndarray]:
            for values, stamps in blocks_of(table, columns, None, []):
                count = min(stamps.size, samples - at)  # The file may still be growing.
                samples_uv[:, at : at + count] = values[:, :count] * gains
                at += count
                yield stamps[:count]

        timer = RowClock(path, columns, options.rate_hz, own)
        times_s = np.concatenate(
            [[], *(timer(each).times_s for each in _stretches(stamps_loaded()))]
        )
        return samples_uv[:, : times_s.size], times_s

    if table.encoding == "cp1252":
        warnings += _code_page_doubts([*montage.info.channels, *(m.text for m in markers)])
    description = Description(
        info=montage.info,
        samples=samples,
        start_s=0.0,
        duration_s=float(clock.times_s[-1]) + 1 / clock.rate_hz,
        markers=tuple(markers),
        warnings=(*warnings, *clock.warnings, *montage.warnings),
    )
    middle = excerpt.shape[1] // 2
    reach = int(clock.rate_hz)
    excerpt_uv = excerpt[:, max(middle - reach, 0) : middle + reach] * gains
    unit_known = any(microvolts_in(channels[row].unit) for row in montage.info.eeg_rows)
    return Contents(description, excerpt_uv, load, montage.gains, unit_known)


def _is_own(path: Path, columns: Columns) -> bool:
    own = [name for name in columns.markers.values() if name.startswith("marker (evoke ")]
    if own and own != [OWN_COLUMNS[0]]:
        raise HardwareError(
            tr("{path} was recorded by a newer Evoke. Update Evoke to open it.", path=path)
        )
    return bool(own)


def _code_page_doubts(texts: list[str]) -> list[str]:
    return [
        tr(
            "The file is not in Unicode, and was read as Western European text. "
            "If {example} looks wrong, save the file as UTF-8.",
            example=text,
        )
        for text in texts
        if not text.isascii()
    ][:1]


def _stretches(blocks: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
    held, count = [], 0
    for block in blocks:
        held.append(block)
        if (count := count + block.size) >= _ROWS_TIMED_AT_ONCE:
            yield np.concatenate(held)
            held, count = [], 0
    if count:
        yield np.concatenate(held)


def _timed(marks: MarkerCells, stamps: np.ndarray, clock: Clock, first: int) -> list[Marker]:
    """Takes the markers noted so far, and times them by the stretch from the sample `first`."""
    (placed, dated), last = marks.take(), stamps.size - 1
    markers = [
        replace(marker, time_s=float(clock.times_s[min(int(marker.time_s) - first, last)]))
        for marker in placed
    ]
    known = np.isfinite(stamps)
    if not dated or not known.any():
        return markers + dated
    rising = np.maximum.accumulate(stamps[known])
    dates = np.array([marker.time_s for marker in dated])
    beyond_s = (dates - dates.clip(rising[0], rising[-1])) * clock.tick_s
    times_s = np.interp(dates, rising, clock.times_s[known]) + beyond_s
    return markers + [
        replace(marker, time_s=float(time_s)) for marker, time_s in zip(dated, times_s, strict=True)
    ]
