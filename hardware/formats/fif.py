"""Reads and writes MNE's and Neuromag's FIF."""

import re
from bisect import bisect_left
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from mne import create_info
from mne.io import read_raw_fif

from hardware.formats.contents import Contents, cut_short
from hardware.formats.fif_tags import opened, parts_of
from hardware.formats.mended import open_mended, pieces_of
from hardware.formats.mne_lazy import LazyRaw
from hardware.formats.mne_raw import (
    QUIET,
    annotated_markers,
    annotations_of,
    contents_of,
    in_volts,
    through_mne,
)
from hardware.formats.options import ReadOptions
from hardware.formats.timeline import counted_markers
from processing.recording import Recording

_OWN = "Exported by Evoke, version 1"
_PLAIN = "".join(map(chr, range(32, 127))).replace("%", "").replace(":", "")
"""FIF's channel names are ASCII, so an export percent-encodes all but these characters."""


def scan(path: Path, options: ReadOptions) -> Contents:
    parts = parts_of(path)
    read = partial(read_raw_fif, on_split_missing="ignore", verbose=QUIET)
    # MNE knows gzip only by `.gz` in lower case, and gives up on a cut one.
    packed = path.suffix.lower() == ".gz"
    with through_mne(path), opened(path) as file:
        if parts[0].misleading or (packed and not (parts[0].ended and path.suffix == ".gz")):
            raw = open_mended("mended.fif", pieces_of(file, 0, parts[0].sound_bytes), read)
        else:
            raw = read(path)
        return _contents(path, raw, whole=parts[-1].ended and not parts[-1].following)


def _contents(path: Path, raw: Any, *, whole: bool) -> Contents:
    samples = int(raw.n_times)
    if _unreadable(raw, samples - 1):
        samples = bisect_left(range(samples), True, key=lambda at: _unreadable(raw, at))
    warnings = [] if whole and samples == raw.n_times else [cut_short(samples / raw.info["sfreq"])]
    labels = [unquote(name) if raw.info["description"] == _OWN else name for name in raw.ch_names]
    units = ["V"] * len(labels)
    notes = [
        replace(n, text=_unescaped(n.text)) if "&#" in n.text else n for n in annotated_markers(raw)
    ]
    return contents_of(
        path, raw, units, samples=samples, warnings=warnings, labels=labels, notes=notes
    )


def write(recording: Recording, path: Path) -> None:
    info = recording.info
    kinds = ["misc" if name in info.auxiliary else "eeg" for name in info.channels]
    names = [quote(name, _PLAIN) for name in info.channels]
    header = create_info(names, info.rate_hz, kinds, verbose=QUIET)
    header["description"] = _OWN
    raw = LazyRaw(header, recording.times_s.size, partial(in_volts, recording))
    markers = counted_markers(recording, info.rate_hz)
    notes = annotations_of(markers, lambda text: text.replace("&#", "&#38;#"))
    raw.set_annotations(notes, verbose=QUIET)
    raw.save(path, verbose=QUIET)


def _unescaped(text: str) -> str:
    """MNE writes letters beyond Latin-1 as `&#26085;`, and does not read them back."""
    return re.sub(r"&#(\d{1,6});", lambda found: chr(int(found[1])), text)


def _unreadable(raw: Any, sample: int) -> bool:
    try:
        raw.get_data(start=sample, stop=sample + 1, verbose=QUIET)
    except (ValueError, RuntimeError, AssertionError):
        return True
    return False
