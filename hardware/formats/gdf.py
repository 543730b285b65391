"""Reads BioSig's GDF, versions 1 and 2 (Schlögl 2006)."""

import struct
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from mne.io import read_raw_gdf

from assets.translations import tr
from hardware.formats.contents import Contents, cut_short, damaged, no_samples
from hardware.formats.edf import signal_fields
from hardware.formats.limits import check_claims
from hardware.formats.mended import open_mended, pieces_of
from hardware.formats.mne_raw import QUIET, contents_of, through_mne, timed_markers
from hardware.formats.options import ReadOptions

_UNIT_CODES = {4256: "V", 4274: "mV", 4275: "uV", 4276: "nV"}
_VALUE_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 8, 8: 8, 16: 4, 17: 8}
_RECORDS_AT = 236
_NO_EVENTS = b"\1" + bytes(7)


@dataclass(frozen=True)
class _Layout:
    """`records` are those that the file holds. Unless it is `whole`, its events are lost."""

    units: list[str]
    records: int
    records_stop: int
    whole: bool


def scan(path: Path, options: ReadOptions) -> Contents:
    read = partial(read_raw_gdf, verbose=QUIET)
    with path.open("rb") as file:
        try:
            layout = _layout(path, file)
        except (ValueError, struct.error) as error:
            raise damaged(path) from error
        pieces = chain(
            pieces_of(file, 0, _RECORDS_AT),
            [struct.pack("<q", layout.records)],
            pieces_of(file, _RECORDS_AT + 8, layout.records_stop),
            [_NO_EVENTS],
        )
        with through_mne(path):
            raw = read(path) if layout.whole else open_mended("mended.gdf", pieces, read)
            parsed = raw._raw_extras[0]
            lost = tr("The markers were at the end of the file, and are lost.")
            return contents_of(
                path,
                raw,
                [layout.units[signal] for signal in parsed["sel"]],
                samples=int(raw.n_times),
                to_units=1 / parsed["units"],
                warnings=[] if layout.whole else [cut_short(raw.n_times / raw.info["sfreq"]), lost],
                notes=timed_markers(raw),
            )


def _layout(path: Path, file: BinaryIO) -> _Layout:
    header, size = file.read(256), path.stat().st_size
    version = float(header[4:8])
    (count,) = struct.unpack_from("<I" if version < 1.9 else "<H", header, 252)
    check_claims(path, channels=count)
    # MNE knows `uV` but not `µV`, so the units are read here.
    if version < 1.9:
        units = signal_fields(file, count, 96, 8)
    else:
        units = [_UNIT_CODES.get(code, "") for code in _numbers(file, count, 102, "H")]
    lengths, types = _numbers(file, count, 216, "I"), _numbers(file, count, 220, "I")
    if not all(lengths) or not set(types) <= set(_VALUE_BYTES):
        raise ValueError("not samples")
    record_bytes = sum(n * _VALUE_BYTES[kind] for n, kind in zip(lengths, types, strict=True))
    check_claims(path, chunk_bytes=record_bytes)
    (claimed,), start = struct.unpack_from("<q", header, _RECORDS_AT), 256 * (count + 1)
    held = (size - start) // record_bytes
    records = claimed if 0 <= claimed <= held else held
    if records < 1:
        raise no_samples(path)
    stop = file.seek(start + records * record_bytes)
    table = file.read(8)
    whole = records == claimed and not table and version >= 1.9
    if records == claimed and len(table) == 8:
        events = int.from_bytes(table[4:] if version < 1.94 else table[1:4], "little")
        check_claims(path, markers=events)
        whole = stop + 8 + events * (12 if table[0] == 3 else 6) <= size
    return _Layout(units, records, stop, whole)


def _numbers(file: BinaryIO, count: int, offset: int, code: str) -> tuple[int, ...]:
    file.seek(256 + offset * count)
    return struct.unpack(f"<{count}{code}", file.read(count * struct.calcsize(f"<{code}")))
