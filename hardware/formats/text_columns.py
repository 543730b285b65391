"""What each column of a text table is: time, channel, marker or nothing of use."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import pairwise

from hardware.channels import Channel, microvolts_in
from hardware.formats.spreadsheet import original
from hardware.formats.text_numbers import is_text
from hardware.formats.text_table import Table, counts_up

_LONGEST_NAME = 500
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+)[_ /](\w+)")
_TIME = re.compile(r"(lsl |unix )?(t|time|times|time ?stamps?|temps|zeit|sec(ond)?s?|ms)(:.*hz)?")
_SECONDS_IN = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "μs": 1e-6, "ns": 1e-9}
_MARKER = re.compile(
    r"(markers?|marqueurs?|events?|triggers?|stim(ulus)?|labels?|annotations?|elements)"
    r"( ?\d*| channel| id| code)"
)
_ONSET = re.compile(r"(event|marker) (date|time|onset)")
_DURATION = re.compile(r"((event|marker) )?duration")
_UNUSED = re.compile(r"(samples?( index| number)?|index|n|epoch|not used|other|unnamed.*|date)")
_NOT_EEG = re.compile(
    r"((analog|digital) channel|delta |theta |alpha |beta |gamma |hsi|headband).*"
)
_RATE = re.compile(
    r"(?:sampl\w{0,9}[ _]?(?:rate|freq\w{0,9})|\bs?rate|\bfs|\bsfreq)\W{0,3}(?:hz\W++)?[\s=:,;\"]*"
    r"(\d+(?:[.,]\d+)?) ?(k?)|time[^,;\n]{0,12}?(\d++(?:[.,]\d++)?) ?hz"
)
_UNIT = re.compile(r"\bunits?[\s=:,;\"]+(\w+)")


@dataclass
class Columns:
    """Places count from 0. `tick_s`, the unit of time, and `rate_hz` are None unless declared."""

    channels: dict[int, Channel] = field(default_factory=dict)
    markers: dict[int, str] = field(default_factory=dict)
    time: int | None = None
    onset: int | None = None
    duration: int | None = None
    tick_s: float | None = None
    rate_hz: float | None = None


def columns_of(table: Table) -> Columns:
    preamble, columns = table.preamble.lower(), Columns()
    if rate := _RATE.search(preamble):
        columns.rate_hz = float((rate[1] or rate[3]).replace(",", ".")) * (1000 if rate[2] else 1)
    stated = _UNIT.search(preamble)
    usual_unit = "uV" if "openbci" in preamble else stated[1] if stated else ""
    rows = [cells for _, cells in table.first_rows]
    names = table.names or _openbci_names(preamble, rows[0]) or [""] * len(rows[0])
    for place, name in enumerate(names):
        label, note = _split(name)
        key = " ".join(label.lower().replace("_", " ").split())
        cells = [row[place].strip() for row in rows if place < len(row) and row[place].strip()]
        if note.lower() == "aux" or microvolts_in(note):
            columns.channels[place] = Channel(original(label), *_kind_and_unit(note))
        elif _TIME.fullmatch(key):
            if columns.time is None:
                columns.time = place
                columns.tick_s = _SECONDS_IN.get((note.lower().split() or [key])[0])
        elif _ONSET.fullmatch(key):
            columns.onset = place
        elif _DURATION.fullmatch(key):
            columns.duration = place
        elif _MARKER.fullmatch(key):
            columns.markers[place] = f"{key} ({note.lower()})" if note else key
        elif _is_unused(key, place, cells):
            continue
        elif not key and not place and _ticks(cells):
            columns.time = place
        elif 2 * sum(map(is_text, cells)) <= len(cells):
            kind = "misc" if _NOT_EEG.fullmatch(key) else ""
            label = original(re.sub(r"(?i)^raw_", "", name))
            columns.channels[place] = Channel(label, kind, usual_unit)
    return columns


def _is_unused(key: str, place: int, cells: list[str]) -> bool:
    if key == "index" and place:  # A glove's finger, unless it counts the rows.
        return counts_up(cells)
    return bool(_UNUSED.fullmatch(key)) or (not key and (not cells or counts_up(cells)))


def _split(name: str) -> tuple[str, str]:
    """`Cz (uV)` and `time_ms` give a label and a note."""
    if len(name) > _LONGEST_NAME:
        return name, ""
    if match := _BRACKETED.fullmatch(unicodedata.normalize("NFKC", name)):
        return match[1], match[2].strip()
    match = _SUFFIXED.fullmatch(name)
    if match and match[2].isalpha() and (microvolts_in(match[2]) or match[2] in _SECONDS_IN):
        return match[1], match[2]
    return name, ""


def _kind_and_unit(note: str) -> tuple[str, str]:
    return ("misc", "") if note.lower() == "aux" else ("", note)


def _ticks(cells: list[str]) -> bool:
    """Whether an unnamed column rises in even steps, as a clock does and EEG does not."""
    try:
        values = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return False
    steps = [after - before for before, after in pairwise(values)]
    return len(steps) > 8 and 0 < max(steps) < 1.5 * min(steps)


def _openbci_names(preamble: str, first: list[str]) -> list[str]:
    """Before version 5, OpenBCI's files had no header: an index, 4, 8 or 16 channels, and more."""
    count = max((n for n in (4, 8, 16) if n + 4 <= len(first)), default=0)
    if "openbci" not in preamble or not count:
        return []
    names = ["index", *(f"EXG Channel {n}" for n in range(count))]
    return names + [f"Accel Channel {n}" for n in range(3)] + ["other"] * (len(first) - count - 4)
