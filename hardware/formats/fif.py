"""Reads and writes MNE's and Neuromag's FIF."""

import re
import struct
from bisect import bisect_left
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from mne import create_info
from mne.io import RawArray, read_raw_fif

from assets.translations import tr
from hardware.formats.contents import Contents
from hardware.formats.mne_raw import QUIET, annotated_markers, annotations_of, contents_of, in_volts
from hardware.formats.options import ReadOptions
from hardware.formats.timeline import counted_markers
from processing.recording import Recording

_TAG = struct.Struct(">iiii")  # kind, type, size, where the next is
_NO_NEXT = -1
_OWN = "Exported by Evoke, version 1"
_PLAIN = "".join(map(chr, range(32, 127))).replace("%", "").replace(":", "")
"""FIF's channel names are ASCII, so an export percent-encodes all but these characters."""


def scan(path: Path, options: ReadOptions) -> Contents:
    raw = read_raw_fif(path, on_split_missing="ignore", verbose=QUIET)
    samples = int(raw.n_times)
    if _unreadable(raw, samples - 1):
        samples = bisect_left(range(samples), True, key=lambda at: _unreadable(raw, at))
    warnings = []
    if samples < raw.n_times or (path.suffix.lower() == ".fif" and not _has_last_tag(path)):
        warnings.append(
            tr(
                "The file is cut short. Its first {seconds:.1f} s were read.",
                seconds=samples / raw.info["sfreq"],
            )
        )
    labels = [unquote(name) if raw.info["description"] == _OWN else name for name in raw.ch_names]
    units = ["V"] * len(labels)
    notes = [replace(note, text=_unescaped(note.text)) for note in annotated_markers(raw)]
    return contents_of(
        path, raw, units, samples=samples, warnings=warnings, labels=labels, notes=notes
    )


def write(recording: Recording, path: Path) -> None:
    info = recording.info
    kinds = ["misc" if name in info.auxiliary else "eeg" for name in info.channels]
    names = [quote(name, _PLAIN) for name in info.channels]
    header = create_info(names, info.rate_hz, kinds, verbose=QUIET)
    header["description"] = _OWN
    raw = RawArray(in_volts(recording), header, verbose=QUIET)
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


def _has_last_tag(path: Path) -> bool:
    with path.open("rb") as file:
        while len(tag := file.read(_TAG.size)) == _TAG.size:
            _, _, size, following = _TAG.unpack(tag)
            if following == _NO_NEXT:
                return True
            file.seek(max(following, file.tell() + max(size, 0)))
    return False
