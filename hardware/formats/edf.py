"""Reads EDF, EDF+ (Kemp et al. 1992; Kemp and Olivan 2003) and BioSemi's 24-bit BDF."""

from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote

import numpy as np
from mne.io import read_raw_bdf, read_raw_edf

from assets.translations import tr
from hardware.formats.contents import Contents, damaged, no_samples
from hardware.formats.limits import MOST_MARKERS, check_claims
from hardware.formats.mne_raw import QUIET, annotated_markers, contents_of, through_mne
from hardware.formats.options import ReadOptions

OWN_SIGNAL = "Evoke-1"
"""Starts the transducer field of an export. The kind follows, then any name too rich for EDF."""
NO_TEXT = "(no text)"
"""Stands for an empty marker in an export, since EDF+ readers drop those."""
_BIOSEMI_TRIGGER_BITS = 0xFFFF


def scan(path: Path, options: ReadOptions) -> Contents:
    biosemi = path.suffix.lower() == ".bdf"
    with path.open("rb") as file:
        header = file.read(256).decode("latin-1").replace("\0", " ")
        try:
            count = int(header[252:256])
            check_claims(path, channels=count, header_bytes=int(header[184:192]))
            lengths = np.array([int(field) for field in signal_fields(file, count, 216, 8)])
            promised_s = int(header[236:244]) * float(header[244:252])
        except ValueError as error:
            raise damaged(path) from error
        transducers = [field.split() for field in signal_fields(file, count, 16, 80)]
        units = signal_fields(file, count, 96, 8)
        if lengths.min() < 0 or not lengths.any():
            raise damaged(path)
        _check_records(path, file, lengths * (3 if biosemi else 2))
    with through_mne(path):
        return _contents(path, header, transducers, units, promised_s)


def _check_records(path: Path, file: BinaryIO, sizes: np.ndarray) -> None:
    """`sizes` are the bytes that each signal has in a record."""
    start, record_bytes = 256 * (len(sizes) + 1), int(sizes.sum())
    check_claims(path, chunk_bytes=record_bytes)
    records = (path.stat().st_size - start) // record_bytes
    if records < 1:
        raise no_samples(path)
    labels = signal_fields(file, len(sizes), 0, 16)
    noted = [signal for signal, label in enumerate(labels) if label.endswith("DF Annotations")]
    # An annotation takes a letter and the byte that ends it; an empty one only keeps the time.
    if records * sizes[noted].sum() > 2 * MOST_MARKERS:
        count, places = 0, sizes.cumsum() - sizes
        for record, signal in product(range(records), noted):
            file.seek(start + record * record_bytes + places[signal])
            text = file.read(sizes[signal])
            count += text.count(b"\x14") - text.count(b"\x14\0") - text.count(b"\x14\x14")
            check_claims(path, markers=count)


def _contents(
    path: Path, header: str, transducers: list[list[str]], units: list[str], promised_s: float
) -> Contents:
    own = transducers[0][:1] == [OWN_SIGNAL]
    biosemi = path.suffix.lower() == ".bdf"
    read = read_raw_bdf if biosemi else read_raw_edf
    triggers = None if own else "auto"
    try:
        raw = read(path, stim_channel=triggers, verbose=QUIET)
    except Exception:  # MNE raises a bare `Exception` for annotations that are not UTF-8.
        raw = read(path, stim_channel=triggers, encoding="latin1", verbose=QUIET)
    found_s = raw.n_times / raw.info["sfreq"]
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
