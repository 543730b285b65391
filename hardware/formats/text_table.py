"""Finds the table in a text file, whatever its encoding, separator and title, and streams it."""

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from assets.translations import tr
from hardware.channels import microvolts_in
from hardware.errors import HardwareError
from hardware.formats.limits import MOST_CHANNELS, MOST_HEADER_BYTES, check_claims
from hardware.formats.text_numbers import is_number, uses_decimal_comma

_HEAD_LINES, _HEAD_LETTERS = 200, 200_000
_MOST_COLUMNS = MOST_CHANNELS + 16
"""Times and markers take some."""
_SEPARATORS = "\t;|, "
_COMMENT = re.compile(r"%|#(?![A-Z/0]+[!?]$|N/A$)")  # `#DIV/0!` is a spreadsheet's bad value.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
Row = tuple[int, list[str]]
"""A line's number, from 1, and its cells."""


@dataclass(frozen=True)
class Table:
    """`names` are empty where there is no header. `preamble` is all the text above the rows."""

    path: Path
    encoding: str
    separator: str
    decimal_comma: bool
    preamble: str
    names: list[str]
    first_rows: list[Row]

    @property
    def width(self) -> int:
        return len(self.names or self.first_rows[0][1])

    def rows(self) -> Iterator[Row]:
        skipped = self.first_rows[0][0] - 1
        lines = islice(_lines(self.path, self.encoding), skipped, None)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        line = skipped
        try:
            for cells in reader:
                first, line = line + 1, skipped + reader.line_num
                if (line > first or "\n" in "".join(cells[-1:])) and self._swallows_rows(cells):
                    raise _open_quote(self.path, first)
                if any(map(str.strip, cells)) and not _COMMENT.match(cells[0]):
                    yield line, cells
        except csv.Error as error:
            raise _open_quote(self.path, line + 1) from error

    def _swallows_rows(self, cells: list[str]) -> bool:
        """A note may run over several lines, but these do not start as rows of numbers do."""
        inner = (text for cell in cells for text in cell.split("\n")[1:])
        return any(is_number(text.partition(self.separator)[0].strip('"')) for text in inner)


def _open_quote(path: Path, line: int) -> HardwareError:
    return HardwareError(
        tr(
            "Line {line} of {path} has a quotation mark that is never closed, or a value that is "
            "far too long. Correct or remove that line.",
            line=line,
            path=path,
        )
    )


def find_table(path: Path) -> Table:
    encoding = _encoding(path)
    head, letters = [], 0
    for line in islice(_lines(path, encoding), _HEAD_LINES):
        head.append(line)
        if (letters := letters + len(line)) > _HEAD_LETTERS and len(head) > 10:
            break
    tables = [table for each in _SEPARATORS if (table := _table(path, encoding, head, each))]
    if not tables:
        raise HardwareError(
            tr(
                "{path} has no table of numbers in its first {count} lines. "
                "Evoke expects a column for each channel and a row for each sample.",
                path=path,
                count=_HEAD_LINES,
            )
        )
    return max(tables, key=_fit)


def _encoding(path: Path) -> str:
    with path.open("rb") as file:
        block = file.read(2**16)
        for mark, encoding in _MARKS.items():
            if block.startswith(mark):
                return encoding
        if block.count(0) > len(block) / 4:
            return "utf-16-le" if block[1::2].count(0) > block[::2].count(0) else "utf-16-be"
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            while block:
                decoder.decode(block)
                block = file.read(2**16)
        except UnicodeDecodeError:
            return "cp1252"
    return "utf-8-sig"


def _lines(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace") as file:
        while line := file.readline(MOST_HEADER_BYTES + 1):
            if len(line) > MOST_HEADER_BYTES:
                check_claims(path, header_bytes=len(line))
            yield line.strip(" \n\0\x1a\ufeff") + "\n"


def _table(path: Path, encoding: str, head: list[str], separator: str) -> Table | None:
    reader = csv.reader(head, delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    # A bad line among the samples is refused by its number, once they are read.
    with suppress(csv.Error):
        for cells in reader:
            wordy = separator == " " and not all(map(is_number, cells[:9]))
            if len(cells) > _MOST_COLUMNS and not wordy:
                check_claims(path, channels=len(cells))
            if any(map(str.strip, cells)):
                rows.append((reader.line_num, cells[:_MOST_COLUMNS]))
    for at, (line, cells) in enumerate(rows):
        if _starts_samples(cells, rows[min(at + 1, len(rows) - 1)][1]):
            body = [row for row in rows[at:] if not _COMMENT.match(row[1][0])]
            names = _names([above for _, above in rows[max(at - 2, 0) : at]], cells)
            commas = uses_decimal_comma(cell for _, each in body for cell in each)
            return Table(path, encoding, separator, commas, "".join(head[: line - 1]), names, body)
    return None


def _starts_samples(cells: list[str], following: list[str]) -> bool:
    """Titles and headers may hold numbers too, but they have words where the next row has none."""
    numeric = [is_number(cell) for cell in cells]
    if _COMMENT.match(cells[0]) or not any(numeric):
        return False
    below = [is_number(cell) for cell in following]
    rest = [cell.strip() for cell in cells[1:]]
    if not any(below) or (not numeric[0] and counts_up(rest)):
        return False
    words = sum(bool(cell.strip()) for cell in cells) - sum(numeric)
    shared = sum(one and other for one, other in zip(numeric, below, strict=False))
    return 2 * shared >= sum(below) and words <= 2 * sum(numeric)


def counts_up(cells: list[str]) -> bool:
    """Whether the cells only number things, from 0 or 1."""
    return any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def _names(above: list[list[str]], first: list[str]) -> list[str]:
    """The header, joined with the row of units that may lie under it; or none, if it is a title."""
    if not above:
        return []
    names = [cell.strip() for cell in above[-1]]
    units = [name.strip("()[]") for name in names]
    if len(above) == 2 and _are_units(units, above[0]):
        names = [
            f"{name} ({unit})" if microvolts_in(unit) or unit in ("s", "ms") else name.strip()
            for name, unit in zip(above[0], units, strict=True)
        ]
    if _COMMENT.match(names[0]):
        names[0] = names[0][1:].strip()
        if len(names) != len(first) or "=" in names[0]:
            return []
    filled = sum(bool(cell.strip()) for cell in first)
    return names if sum(map(bool, names)) > filled / 2 or len(names) == len(first) == 2 else []


def _are_units(cells: list[str], above: list[str]) -> bool:
    """Names differ from each other; units repeat, under a full row of names."""
    if len(cells) != len(above) or 2 * sum(map(bool, above)) <= len(above):
        return False
    voltages = any(microvolts_in(cell) for cell in cells if cell.isalpha())
    return voltages or 2 * len(set(cells)) <= len(set(above))


def _fit(table: Table) -> tuple[float, int]:
    """The right separator leaves the most cells numbers, under a header as wide as they are."""
    cells = [cell for _, row in table.first_rows[:20] for cell in row if cell.strip()]
    width = len(table.first_rows[0][1])
    return sum(map(is_number, cells)) / len(cells) + 0.5 * (len(table.names) == width), width
