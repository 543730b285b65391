"""Reads and writes BrainVision's three files: `.vhdr` header, `.vmrk` markers, `.eeg` samples."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from mne.io import read_raw_brainvision

from hardware.channels import microvolts_in
from hardware.formats.contents import Contents, cut_short, damaged
from hardware.formats.limits import check_claims
from hardware.formats.mne_raw import (
    QUIET,
    contents_of,
    missing_companion,
    through_mne,
    timed_markers,
)
from hardware.formats.options import ReadOptions
from hardware.formats.spreadsheet import inert, original
from hardware.formats.timeline import counted_markers, one_line
from hardware.stream_header import decoded
from processing.recording import Recording

_COMMA = r"\1"
_VALUES_AT_ONCE = 1_000_000
_VALUE_BYTES = {"short": 2, "int": 4, "single": 4}


def scan(path: Path, options: ReadOptions) -> Contents:
    check_claims(path, header_bytes=path.stat().st_size)
    header = path.read_bytes()
    if claim := re.search(rb"(?i)NumberOfChannels\s*[=:]\s*(\d{1,99})", header):
        check_claims(path, channels=int(claim[1]))
    with through_mne(path):
        _check_companions(path, header)
        try:
            raw = read_raw_brainvision(path, verbose=QUIET)
        except FileNotFoundError as error:
            raise missing_companion(path, ".eeg, .vmrk") from error
        return _contents(path, raw, *_held(raw, header))


def _check_companions(path: Path, header: bytes) -> None:
    for kind, name in re.findall(rb"(?im)^(Data|Marker)File *[=:]([^\r\n]*)", header):
        companion = path.parent / decoded(name).strip()
        if companion.exists() and not companion.is_file() and name.strip():
            raise damaged(path)
        if kind.lower() == b"marker" and companion.is_file():
            check_claims(path, chunk_bytes=companion.stat().st_size)
            with companion.open("rb") as file:
                blocks = iter(lambda: file.read(2**16), b"")
                check_claims(path, markers=sum(block.count(b"\nMk") for block in blocks))


def _held(raw: Any, header: bytes) -> tuple[int, bool]:
    """How many samples every channel has, and whether the file of samples is whole."""
    parsed, samples, count = raw._raw_extras[0], int(raw.n_times), len(raw.ch_names)
    if not isinstance(parsed["fmt"], str):  # Numbers as text.
        return samples, True
    values, spare_bytes = divmod(Path(raw.filenames[0]).stat().st_size, _VALUE_BYTES[parsed["fmt"]])
    claim = re.search(rb"(?i)DataPoints\s*=\s*(\d{1,99})", header)
    claimed = max(int(claim[1]) if claim else 0, samples)
    if parsed["order"] == "C":
        # One channel follows another, and MNE would find each by the size of the cut file.
        parsed["n_samples"], samples = claimed, max(min(values - (count - 1) * claimed, samples), 0)
    return samples, not spare_bytes and values == claimed * count


def _contents(path: Path, raw: Any, samples: int, whole: bool) -> Contents:
    units = [raw._orig_units.get(name, "") for name in raw.ch_names]
    return contents_of(
        path,
        raw,
        units,
        samples=samples,
        warnings=[] if whole else [cut_short(samples / raw.info["sfreq"])],
        to_units=np.array([1e6 / (microvolts_in(unit) or 1e6) for unit in units]),
        labels=[original(name) for name in raw.ch_names],
        notes=[replace(n, text=n.text.removeprefix("Comment/")) for n in timed_markers(raw)],
    )


def write(recording: Recording, path: Path) -> None:
    from pybv import write_brainvision

    info, count = recording.info, recording.times_s.size
    # pybv would copy the samples several times over, so it is given only the headers to write.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Encountered unsupported non-voltage units")
        write_brainvision(
            data=np.zeros((len(info.channels), 1)),
            sfreq=float(info.rate_hz),
            # A BIDS export repeats these names in a table, which spreadsheets open.
            ch_names=[inert(one_line(name)) for name in info.channels],
            fname_base=path.stem,
            folder_out=path.parent,
            resolution=1.0,
            unit=["n/a" if name in info.auxiliary else "µV" for name in info.channels],
        )
    step = _VALUES_AT_ONCE // len(info.channels) + 1
    with path.with_suffix(".eeg").open("wb") as file:
        for start in range(0, count, step):
            file.write(recording.samples_uv[:, start : start + step].astype("<f4").tobytes("F"))
    with path.with_suffix(".vmrk").open("a", encoding="utf-8") as table:
        for number, marker in enumerate(counted_markers(recording, info.rate_hz), 1):
            onset = round(marker.time_s * info.rate_hz)
            length = round(np.clip(marker.duration_s * info.rate_hz, 1, count - onset))
            text = one_line(marker.text).replace(",", _COMMA)
            table.write(f"Mk{number}=Comment,{text},{onset + 1},{length},0\n")
