"""A text table's numbers, a block of rows at a time. A bad line is refused by its number."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.limits import MOST_MARKERS, check_claims
from hardware.formats.text_columns import Columns
from hardware.formats.text_markers import MarkerCells
from hardware.formats.text_numbers import number, seconds
from hardware.formats.text_table import Row, Table

_CELLS_AT_ONCE = 100_000


def blocks_of(
    table: Table, columns: Columns, marks: MarkerCells | None, warnings: list[str]
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Stored values (channels, n) and stamps (n,), which are NaN without a column of times."""
    rows = _sample_rows(table, columns, marks, warnings)
    while block := list(islice(rows, _CELLS_AT_ONCE // table.width)):
        values = np.array([_column(table, block, place) for place in columns.channels])
        if columns.time is None:
            yield values, np.full(len(block), np.nan)
        else:
            yield values, _column(table, block, columns.time, times=True)


def _sample_rows(
    table: Table, columns: Columns, marks: MarkerCells | None, warnings: list[str]
) -> Iterator[Row]:
    width = table.width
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
        cells[width:] = [""] * (width - len(cells))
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
        if marks and marks.count > MOST_MARKERS:
            check_claims(table.path, markers=marks.count)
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
