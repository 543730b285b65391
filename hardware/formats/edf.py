"""Reads EDF, EDF+ (Kemp et al. 1992; Kemp and Olivan 2003) and BioSemi's 24-bit BDF."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote

from mne.io import read_raw_bdf, read_raw_edf

from assets.translations import tr
from hardware.formats.contents import Contents
from hardware.formats.limits import check_claims
from hardware.formats.mne_raw import QUIET, annotated_markers, contents_of
from hardware.formats.options import ReadOptions

OWN_SIGNAL = "Evoke-1"
"""Starts the transducer field of an export. The kind follows, then any name too rich for EDF."""
NO_TEXT = "(no text)"
"""Stands for an empty marker in an export, since EDF+ readers drop those."""
_BIOSEMI_TRIGGER_BITS = 0xFFFF


def scan(path: Path, options: ReadOptions) -> Contents:
    with path.open("rb") as file:
        header = file.read(256).decode("latin-1").replace("\0", " ")
        count = int(header[252:256])
        check_claims(path, channels=count, header_bytes=int(header[184:192]))
        transducers = [field.split() for field in signal_fields(file, count, 16, 80)]
        units = signal_fields(file, count, 96, 8)
        most_per_record = max(map(int, signal_fields(file, count, 216, 8)))
    if most_per_record > path.stat().st_size:
        raise ValueError("a record is larger than the file")
    own = transducers[0][:1] == [OWN_SIGNAL]
    biosemi = path.suffix.lower() == ".bdf"
    read = read_raw_bdf if biosemi else read_raw_edf
    triggers = None if own else "auto"
    try:
        raw = read(path, stim_channel=triggers, verbose=QUIET)
    except Exception:  # MNE raises a bare `Exception` for annotations that are not UTF-8.
        raw = read(path, stim_channel=triggers, encoding="latin1", verbose=QUIET)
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
    if header[192:197] in ("EDF+D", "BDF+D"):
        warnings.append(
            tr("The file may have pauses (EDF+D). Markers after a pause would be misplaced.")
        )
    # MNE takes any unit that it does not know, such as `UV`, for volts. Undo its scaling.
    parsed = raw._raw_extras[0]
    labels = kinds = notes = None
    if own:
        notes = [replace(m, text="") if m.text == NO_TEXT else m for m in annotated_markers(raw)]
        words = [transducers[signal] for signal in parsed["sel"]]
        kinds = ["".join(each[1:2]) for each in words]
        labels = [unquote("".join(w[2:])) or n for w, n in zip(words, raw.ch_names, strict=True)]
    return contents_of(
        path,
        raw,
        [units[signal] for signal in parsed["sel"]],
        samples=int(raw.n_times),
        to_units=1 / parsed["units"],
        warnings=warnings,
        labels=labels,
        kinds=kinds,
        notes=notes,
        trigger_bits=_BIOSEMI_TRIGGER_BITS if biosemi else -1,
    )


def signal_fields(file: BinaryIO, count: int, offset: int, size: int) -> list[str]:
    """One text field of each of `count` signals, which `offset` bytes a signal precede."""
    file.seek(256 + offset * count)
    fields = [file.read(size).partition(b"\0")[0].strip() for _ in range(count)]
    return [field.replace("µ".encode(), b"u").decode("latin-1") for field in fields]
