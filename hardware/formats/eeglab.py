"""Reads EEGLAB's continuous `.set`, with its samples inside or in a `.fdt` beside it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np
from mne import Annotations, create_info
from mne.io import get_channel_type_constants

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, cut_short, damaged, no_samples
from hardware.formats.limits import check_claims
from hardware.formats.matlab import Matrix, Stretch, variables
from hardware.formats.mne_lazy import LazyRaw
from hardware.formats.mne_raw import (
    QUIET,
    contents_of,
    missing_companion,
    through_mne,
    timed_markers,
)
from hardware.formats.options import ReadOptions

_SIZES = ("nbchan", "pnts", "trials", "srate")
_LISTS = {"chanlocs": ("labels", "type"), "event": ("type", "latency", "duration")}


@dataclass
class _Set:
    """`stored` gives the samples' bytes, their type, and where they start and stop."""

    sizes: dict[str, float] = field(default_factory=dict)
    lists: dict[str, dict[int, dict[str, Any]]] = field(default_factory=lambda: defaultdict(dict))
    stored: tuple[Stretch, np.dtype, int, int] | None = None
    companion: Path | None = None
    whole: bool = True


def scan(path: Path, options: ReadOptions) -> Contents:
    found = _read(path)
    if not found.stored or found.sizes.get("trials", 1) != 1 or "srate" not in found.sizes:
        raise HardwareError(
            tr(
                "{path} is not one continuous EEGLAB data set in MATLAB's version 7 format. "
                "Save it so from EEGLAB, before it is cut into epochs.",
                path=path,
            )
        )
    count, rate_hz = int(found.sizes.get("nbchan", 1)), found.sizes["srate"]
    check_claims(path, channels=count, rate_hz=rate_hz)
    data, kind, first, last = found.stored
    row_bytes, claimed = count * kind.itemsize, int(found.sizes.get("pnts", 1))
    if not found.companion and last - first != claimed * row_bytes:
        raise damaged(path)
    samples = min(claimed, (data.reach(last) - first) // row_bytes)
    if samples < 1:
        raise no_samples(path)

    def read_uv(start: int, stop: int) -> np.ndarray:
        octets = data.read(first + start * row_bytes, first + stop * row_bytes)
        return np.frombuffer(octets, kind).reshape(-1, count).T

    warnings = [cut_short(samples / rate_hz)] if samples < claimed else []
    if not found.whole:
        warnings.append(tr("The file is damaged. Channel names and markers may be missing."))
    labels, kinds = _channels(found, count)
    with through_mne(path):
        raw = LazyRaw(create_info(count, rate_hz, kinds, verbose=QUIET), samples, read_uv)
        raw.set_annotations(_annotations(found, rate_hz), verbose=QUIET)
        return contents_of(
            path,
            raw,
            ["uV"] * count,
            samples=samples,
            warnings=warnings,
            labels=labels,
            notes=timed_markers(raw),
        )


def _read(path: Path) -> _Set:
    found = _Set()
    try:
        for name, matrix in _fields(path):
            if name in _LISTS:
                _note_list(path, found, name, matrix)
            elif name in _SIZES and math.isfinite(size := _number(matrix.value())):
                found.sizes[name] = size
            elif name == "data" and matrix.is_numeric:
                found.stored = (matrix.data, *matrix.layout())
            elif name == "data" and isinstance(other := matrix.value(), str):
                found.companion = _companion(path, other)
                size = found.companion.stat().st_size
                found.stored = Stretch(found.companion, 0, size), np.dtype("<f4"), 0, size
    except ValueError:
        found.whole = False
    return found


def _fields(path: Path) -> Iterator[tuple[str, Matrix]]:
    """EEGLAB saves one structure, or since 2021 each of its fields as a variable."""
    for variable in variables(path):
        if variable.name != "EEG":
            yield variable.name, variable
        elif variable.size == 1:
            yield from ((name, matrix) for _, name, matrix in variable.fields())
        if not variable.data.is_whole(variable.stop):
            raise ValueError("a variable is cut")


def _note_list(path: Path, found: _Set, name: str, matrix: Matrix) -> None:
    if name == "event":
        check_claims(path, markers=matrix.size)
    elif matrix.size:
        check_claims(path, channels=matrix.size)
    for record, key, entry in matrix.fields():
        if key in _LISTS[name] and (value := entry.value()) is not None:
            found.lists[name].setdefault(record, {})[key] = value


def _companion(path: Path, name: str) -> Path:
    """The file that the set names, or its own namesake if both have been renamed."""
    if not name.lower().endswith(".fdt"):
        raise ValueError("not a file of samples")
    beside = {each.name: each for each in path.parent.iterdir()}
    for wanted in (PureWindowsPath(name).name, f"{path.stem}.fdt"):
        if wanted in beside and beside[wanted].is_file():
            return beside[wanted]
    raise missing_companion(path, ".fdt")


def _channels(found: _Set, count: int) -> tuple[list[str], list[str]]:
    listed = [found.lists["chanlocs"].get(row, {}) for row in range(count)]
    known = get_channel_type_constants(include_defaults=True)
    kinds = [str(each.get("type")).strip().lower() for each in listed]
    return (
        [str(each.get("labels", f"EEG {row:03}")) for row, each in enumerate(listed)],
        [kind if kind in known else "eeg" for kind in kinds],
    )


def _annotations(found: _Set, rate_hz: float) -> Annotations:
    events = [e for e in found.lists["event"].values() if abs(_number(e.get("latency"))) < 2**32]
    durations = np.array([_number(event.get("duration")) for event in events])
    return Annotations(
        [(float(event["latency"]) - 1) / rate_hz for event in events],
        np.nan_to_num(durations).clip(0, 2**32) / rate_hz,
        [str(event.get("type", "")) for event in events],
    )


def _number(value: object) -> float:
    return float(value) if isinstance(value, np.number) else math.nan
