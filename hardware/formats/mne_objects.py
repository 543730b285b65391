"""Recordings to and from MNE's `Raw`, in memory."""

from dataclasses import replace
from pathlib import Path

from mne import create_info
from mne.io import BaseRaw, RawArray

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.event_codes import translated
from hardware.formats.mne_raw import QUIET, annotations_of, contents_of, in_volts
from hardware.formats.options import ReadOptions
from hardware.formats.staging import check_exportable
from hardware.formats.timeline import counted_markers
from hardware.formats.units import corrections
from processing.recording import Recording


def to_mne(recording: Recording) -> RawArray:
    """EEG in volts, auxiliary channels as `misc`, and markers and gaps as annotations."""
    check_exportable(recording)
    info = recording.info
    kinds = ["misc" if name in info.auxiliary else "eeg" for name in info.channels]
    header = create_info(list(info.channels), info.rate_hz, kinds, verbose=QUIET)
    raw = RawArray(in_volts(recording), header, verbose=QUIET)
    raw.set_annotations(annotations_of(counted_markers(recording, info.rate_hz)), verbose=QUIET)
    return raw


def from_mne(raw: BaseRaw) -> Recording:
    """What reading `raw` from a file would give, except that its `bads` become auxiliary."""
    if not isinstance(raw, BaseRaw):
        raise HardwareError(
            tr(
                "from_mne takes continuous data, an mne.io.Raw, and was given {kind}.",
                kind=type(raw).__name__,
            )
        )
    name = Path("Raw")
    contents = contents_of(name, raw, ["V"] * len(raw.ch_names), samples=int(raw.n_times))
    found = contents.description
    markers, marker_warnings = translated(found.markers, {})
    warnings = (*found.warnings, *corrections(name, contents, ReadOptions())[1], *marker_warnings)
    info = found.info
    auxiliary = tuple(
        own
        for own, theirs in zip(info.channels, raw.ch_names, strict=True)
        if own in info.auxiliary or theirs in raw.info["bads"]
    )
    return Recording(replace(info, auxiliary=auxiliary), *contents.load(), markers, {}, warnings)
