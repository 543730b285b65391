"""Reads tables of text: plain CSV, and those of Evoke, OpenViBE, OpenBCI and Muse."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.channels import microvolts_in, montage_of
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, no_samples
from hardware.formats.options import ReadOptions
from hardware.formats.text_clock import Clock, clock_of
from hardware.formats.text_columns import Columns, columns_of
from hardware.formats.text_markers import OWN_COLUMNS, MarkerCells
from hardware.formats.text_numbers import number, seconds
from hardware.formats.text_table import Row, Table, find_table
from processing.markers import Marker

_CELLS_AT_ONCE = 100_000


def scan(path: Path, options: ReadOptions) -> Contents:
    """Goes through the file a block at a time, and keeps only times, markers and an excerpt."""
    table = find_table(path)
    columns = columns_of(table)
    own = _is_own(path, columns)
    if not columns.channels:
        raise no_samples(path)
    warnings: list[str] = []
    marks = MarkerCells(columns, table.decimal_comma)
    parts, excerpt = [], np.empty((len(columns.channels), 0))
    for values, block_stamps in _blocks(table, columns, marks, warnings):
        parts.append(block_stamps)
        # The first seconds often hold a transient, so later blocks take over at ever longer steps.
        if len(parts).bit_count() == 1 and values.shape[1] >= excerpt.shape[1]:
            excerpt = values
    if not excerpt.size:
        raise no_samples(path)
    stamps = np.concatenate(parts)
    clock = clock_of(path, stamps, columns, options.rate_hz, exact=own)
    channels = list(columns.channels.values())
    montage = montage_of(channels, clock.rate_hz, path.stem)
    gains = montage.gains[:, None]

    def load() -> tuple[np.ndarray, np.ndarray]:
        samples_uv, at = np.empty((len(channels), stamps.size), np.float32), 0
        for values, _ in _blocks(table, columns, None, []):
            values = values[:, : stamps.size - at]  # The file may still be growing.
            samples_uv[:, at : at + values.shape[1]] = values * gains
            at += values.shape[1]
        return samples_uv[:, :at], clock.times_s[:at]

    markers = _timed(marks, stamps, clock)
    if table.encoding == "cp1252":
        warnings += _code_page_doubts([*montage.info.channels, *(m.text for m in markers)])
    description = Description(
        info=montage.info,
        samples=stamps.size,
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


def _timed(marks: MarkerCells, stamps: np.ndarray, clock: Clock) -> list[Marker]:
    last = stamps.size - 1
    markers = [
        replace(marker, time_s=float(clock.times_s[min(int(marker.time_s), last)]))
        for marker in marks.placed
    ]
    known = np.isfinite(stamps)
    if not marks.dated or not known.any():
        return markers + marks.dated
    rising = np.maximum.accumulate(stamps[known])
    dates = np.array([marker.time_s for marker in marks.dated])
    beyond_s = (dates - dates.clip(rising[0], rising[-1])) * clock.tick_s
    times_s = np.interp(dates, rising, clock.times_s[known]) + beyond_s
    return markers + [
        replace(marker, time_s=float(time_s))
        for marker, time_s in zip(marks.dated, times_s, strict=True)
    ]


def _blocks(
    table: Table, columns: Columns, marks: MarkerCells | None, warnings: list[str]
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Stored values (channels, n) and stamps (n,), which are NaN without a column of times."""
    rows = _sample_rows(table, columns, marks, warnings)
    while block := list(islice(rows, _CELLS_AT_ONCE // len(columns.channels))):
        values = np.array([_column(table, block, place) for place in columns.channels])
        if columns.time is None:
            yield values, np.full(len(block), np.nan)
        else:
            yield values, _column(table, block, columns.time, times=True)


def _sample_rows(
    table: Table, columns: Columns, marks: MarkerCells | None, warnings: list[str]
) -> Iterator[Row]:
    width = len(table.names or table.first_rows[0][1])
    needed = max(*columns.channels, columns.time or 0) + 1
    rows, sample = table.rows(), 0
    for line, cells in rows:
        if len(cells) < needed and next(rows, None) is None:
            warnings.append(tr("The last line, {line}, is cut short and was left out.", line=line))
            return
        if len(cells) < needed or any(map(str.strip, cells[width:])):
            raise HardwareError(
                tr(
                    "Line {line} of {path} has {found} values, where the table has {width} "
                    "columns. Correct or remove that line.",
                    line=line,
                    path=table.path,
                    found=len(cells),
                    width=width,
                )
            )
        cells += [""] * (width - len(cells))
        try:
            if marks:
                marks.note(cells, sample)
        except ValueError as error:
            raise HardwareError(
                tr(
                    "The marker on line {line} of {path} cannot be read. Correct or remove it.",
                    line=line,
                    path=table.path,
                )
            ) from error
        # Some programs give each event a row of its own.
        if any(cells[place].strip() for place in columns.channels):
            sample += 1
            yield line, cells


def _column(table: Table, block: list[Row], place: int, *, times: bool = False) -> np.ndarray:
    words = [cells[place] for _, cells in block]
    with suppress(ValueError):
        if not table.decimal_comma:
            return np.array(words, float)
        if not any("." in word for word in words):
            return np.array([word.replace(",", ".") for word in words], float)
    values = np.empty(len(block))
    for at, word in enumerate(words):
        try:
            values[at] = (
                seconds(word) if times and ":" in word else number(word, table.decimal_comma)
            )
        except ValueError as error:
            raise HardwareError(
                tr(
                    "Line {line} of {path} has “{value}” in column {column}, which is not plainly "
                    "a number. Correct or remove that line.",
                    line=block[at][0],
                    path=table.path,
                    value=repr(word[:40])[1:-1],
                    column=place + 1,
                )
            ) from error
    return values
