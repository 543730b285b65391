"""Reads BioSig's GDF, versions 1 and 2 (Schlögl 2006)."""

import struct
from pathlib import Path

from mne.io import read_raw_gdf

from hardware.formats.contents import Contents
from hardware.formats.edf import signal_fields
from hardware.formats.limits import check_claims
from hardware.formats.mne_raw import QUIET, contents_of, timed_markers
from hardware.formats.options import ReadOptions

_UNIT_CODES = {4256: "V", 4274: "mV", 4275: "uV", 4276: "nV"}


def scan(path: Path, options: ReadOptions) -> Contents:
    with path.open("rb") as file:
        header = file.read(256)
        first_version = float(header[4:8]) < 1.9
        (count,) = struct.unpack_from("<I" if first_version else "<H", header, 252)
        check_claims(path, channels=count)
        # MNE knows `uV` but not `µV`, so the units are read here.
        if first_version:
            units = signal_fields(file, count, 96, 8)
        else:
            file.seek(256 + 102 * count)
            codes = struct.unpack(f"<{count}H", file.read(2 * count))
            units = [_UNIT_CODES.get(code, "") for code in codes]
    raw = read_raw_gdf(path, verbose=QUIET)
    parsed = raw._raw_extras[0]
    return contents_of(
        path,
        raw,
        [units[signal] for signal in parsed["sel"]],
        samples=int(raw.n_times),
        to_units=1 / parsed["units"],
        notes=timed_markers(raw),
    )
