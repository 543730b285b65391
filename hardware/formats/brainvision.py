"""Reads and writes BrainVision's three files: `.vhdr` header, `.vmrk` markers, `.eeg` samples."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
from mne.io import read_raw_brainvision

from hardware.channels import microvolts_in
from hardware.formats.contents import Contents
from hardware.formats.limits import check_claims
from hardware.formats.mne_raw import QUIET, contents_of, in_volts, missing_companion, timed_markers
from hardware.formats.options import ReadOptions
from hardware.formats.spreadsheet import inert, original
from hardware.formats.timeline import counted_markers, one_line
from processing.recording import Recording

_COMMA = r"\1"


def scan(path: Path, options: ReadOptions) -> Contents:
    check_claims(path, header_bytes=path.stat().st_size)
    if claim := re.search(rb"(?i)NumberOfChannels\s*=\s*(\d+)", path.read_bytes()):
        check_claims(path, channels=int(claim[1]))
    try:
        raw = read_raw_brainvision(path, verbose=QUIET)
    except FileNotFoundError as error:
        raise missing_companion(path, ".eeg, .vmrk") from error
    units = [raw._orig_units.get(name, "") for name in raw.ch_names]
    return contents_of(
        path,
        raw,
        units,
        samples=int(raw.n_times),
        to_units=np.array([1e6 / (microvolts_in(unit) or 1e6) for unit in units]),
        labels=[original(name) for name in raw.ch_names],
        notes=[replace(n, text=n.text.removeprefix("Comment/")) for n in timed_markers(raw)],
    )


def write(recording: Recording, path: Path) -> None:
    from pybv import write_brainvision

    info, count = recording.info, recording.times_s.size
    events = []
    for marker in counted_markers(recording, info.rate_hz):
        onset = round(marker.time_s * info.rate_hz)
        events.append(
            {
                "type": "Comment",
                "description": one_line(marker.text).replace(",", _COMMA),
                "onset": onset,
                "duration": int(np.clip(round(marker.duration_s * info.rate_hz), 1, count - onset)),
            }
        )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Encountered unsupported non-voltage units")
        write_brainvision(
            data=in_volts(recording),
            sfreq=float(info.rate_hz),
            # A BIDS export repeats these names in a table, which spreadsheets open.
            ch_names=[inert(one_line(name)) for name in info.channels],
            fname_base=path.stem,
            folder_out=path.parent,
            events=events,
            resolution=1.0,
            unit=["n/a" if name in info.auxiliary else "µV" for name in info.channels],
        )
