"""Reads EDF and EDF+ (Kemp et al. 1992; Kemp and Olivan 2003)."""

from pathlib import Path

from mne.io import read_raw_edf

from assets.translations import tr
from hardware.formats.contents import Contents
from hardware.formats.mne_raw import QUIET, contents_of


def scan(path: Path) -> Contents:
    with path.open("rb") as file:
        header = file.read(256).decode("latin-1").replace("\0", " ")
        signal_count = int(header[252:256])
        file.seek(256 + 96 * signal_count)
        units = [file.read(8).decode("latin-1").strip(" \0") for _ in range(signal_count)]
    try:
        raw = read_raw_edf(path, verbose=QUIET)
    except Exception:  # MNE raises a bare `Exception` for annotations that are not UTF-8.
        raw = read_raw_edf(path, encoding="latin1", verbose=QUIET)
    found_s = raw.n_times / raw.info["sfreq"]
    promised_s = int(header[236:244]) * float(header[244:252])
    warnings = []
    if found_s < promised_s - 1e-6:
        warnings.append(
            tr(
                "The file is cut short: it holds {found:.1f} s of {promised:.1f} s.",
                found=found_s,
                promised=promised_s,
            )
        )
    if header[192:197] == "EDF+D":
        warnings.append(
            tr("The file may have pauses (EDF+D). Markers after a pause would be misplaced.")
        )
    # MNE takes any unit that it does not know, such as `UV`, for volts. Undo its scaling.
    parsed = raw._raw_extras[0]
    return contents_of(
        path,
        raw,
        [units[signal] for signal in parsed["sel"]],
        samples=int(raw.n_times),
        to_units=1 / parsed["units"],
        warnings=warnings,
    )
