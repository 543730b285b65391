"""Writes CSV: a row for each sample, with its time and the markers that fall on it."""

import csv
from collections import defaultdict
from pathlib import Path

import numpy as np

from hardware.formats.spreadsheet import inert
from hardware.formats.text_markers import OWN_COLUMNS, own_cells
from hardware.formats.timeline import one_line
from processing.markers import Marker
from processing.recording import Recording

_VALUES_AT_ONCE = 200_000


def write(recording: Recording, path: Path) -> None:
    info, start_s = recording.info, float(recording.times_s[0])
    times_s = recording.times_s - start_s
    markers: dict[int, list[Marker]] = defaultdict(list)
    places = np.interp(
        [marker.time_s - start_s for marker in recording.markers], times_s, np.arange(times_s.size)
    )
    for marker, place in zip(recording.markers, places, strict=True):
        markers[round(place)].append(marker.shifted(-start_s))
    names = [
        f"{inert(one_line(name))} ({'aux' if name in info.auxiliary else 'uV'})"
        for name in info.channels
    ]
    step = _VALUES_AT_ONCE // len(names) + 1
    # Without the byte-order mark, Excel takes the file for a legacy code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.writer(file)
        table.writerow([f"time (s at {info.rate_hz:.12g} Hz)", *names, *OWN_COLUMNS])
        for start in range(0, times_s.size, step):
            rows = recording.samples_uv[:, start : start + step].T.astype(np.float32).astype(str)
            table.writerows(
                [
                    f"{times_s[at]:.9f}",
                    *row,
                    *(own_cells(markers[at]) if at in markers else ("",) * 3),
                ]
                for at, row in enumerate(rows.tolist(), start)
            )
