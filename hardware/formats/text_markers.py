"""The markers in a text table's cells: Evoke's own, OpenViBE's, and plain codes or words."""

import math
import re
from collections.abc import Sequence

from hardware.formats.spreadsheet import inert, original
from hardware.formats.text_columns import Columns
from hardware.formats.text_numbers import is_text, number
from processing.markers import Marker

OWN_COLUMNS = ("marker (evoke 1)", "marker time (s)", "marker duration (s)")
"""The last columns of an export. The number is the version of its layout."""
_ESCAPES = {"\\": "\\\\", "|": "\\p", "\n": "\\n", "\r": "\\r", "\0": "\\0", " ": "\\s"}
_ESCAPED = {escape: letter for letter, escape in _ESCAPES.items()}
_TO_ESCAPE = re.compile(r"[\\|\n\r\0]|^ ")


def own_cells(markers: Sequence[Marker]) -> list[str]:
    """The cells under `OWN_COLUMNS`. Bars separate the markers that share a row."""
    texts = [inert(_TO_ESCAPE.sub(lambda found: _ESCAPES[found[0]], m.text)) for m in markers]
    onsets = "|".join(f"{marker.time_s:.9f}" for marker in markers)
    durations = "|".join(f"{marker.duration_s:.9g}" for marker in markers)
    return ["|".join(texts), inert(onsets) if len(markers) > 1 else onsets, durations]


class MarkerCells:
    """Collects markers row by row: `dated` on the file's clock, `placed` by sample number."""

    def __init__(self, columns: Columns, decimal_comma: bool) -> None:
        self.dated: list[Marker] = []
        self.placed: list[Marker] = []
        self._columns, self._decimal_comma = columns, decimal_comma
        self._held = dict.fromkeys(columns.markers, "")
        self._taken = 0

    @property
    def count(self) -> int:
        return self._taken + len(self.placed) + len(self.dated)

    def take(self) -> tuple[list[Marker], list[Marker]]:
        """Hands over `placed` and `dated`, and starts them afresh."""
        taken = self.placed, self.dated
        self._taken, self.placed, self.dated = self.count, [], []
        return taken

    def note(self, cells: list[str], sample: int) -> None:
        onsets = self._numbers(cells, self._columns.onset)
        durations_s = self._numbers(cells, self._columns.duration)
        for place, name in self._columns.markers.items():
            if onsets:
                texts = _listed(cells[place], name)
                self.dated += [
                    Marker(onset, text, duration_s)
                    for onset, text, duration_s in zip(
                        onsets, texts, durations_s or [0.0] * len(onsets), strict=True
                    )
                ]
                continue
            # A code that is held for several rows is one event.
            if cells[place] != self._held[place] and (text := self._plain(cells[place])):
                self.placed.append(Marker(sample, text, *durations_s[:1]))
            self._held[place] = cells[place]

    def _plain(self, cell: str) -> str:
        if is_text(cell):
            return original(cell.strip())
        code = number(cell, self._decimal_comma)
        return f"{code:.15g}" if code and math.isfinite(code) else ""

    def _numbers(self, cells: list[str], place: int | None) -> list[float]:
        if place is None or not cells[place].strip():
            return []
        values = [number(word, self._decimal_comma) for word in re.split("[|:]", cells[place])]
        return values if all(map(math.isfinite, values)) else []


def _listed(cell: str, column: str) -> list[str]:
    if column == OWN_COLUMNS[0]:
        return [
            re.sub(r"\\.", lambda found: _ESCAPED.get(found[0], found[0]), original(text))
            for text in cell.split("|")
        ]
    return [word.strip() for word in (cell.split(":") if column == "event id" else [cell])]
