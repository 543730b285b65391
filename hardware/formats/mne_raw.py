"""What the formats that MNE parses have in common."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from mne import Annotations

from assets.translations import tr
from hardware.channels import Channel, montage_of
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, damaged, excerpt_samples, no_samples
from hardware.formats.limits import check_claims, check_expansion
from hardware.formats.timeline import restored
from processing.markers import Marker
from processing.recording import Recording

QUIET = "critical"
_VALUES_AT_ONCE = 2_000_000
_MOST_PASSES = 16
"""MNE inflates a compressed file from its start for each block that is read."""


@contextmanager
def through_mne(path: Path) -> Iterator[None]:
    """MNE meets a foreign file with any exception at all, a bare `Exception` among them."""
    try:
        yield
    except (HardwareError, PermissionError, MemoryError):
        raise
    except Exception as error:
        raise damaged(path) from error


def contents_of(
    path: Path,
    raw: Any,
    units: Sequence[str],
    *,
    samples: int,
    to_units: np.ndarray | float = 1.0,
    warnings: Sequence[str] = (),
    labels: Sequence[str] | None = None,
    kinds: Sequence[str] | None = None,
    notes: Sequence[Marker] | None = None,
    trigger_bits: int = -1,
) -> Contents:
    """The first `samples` of an unloaded `Raw`, whose values times `to_units` are in `units`.

    `labels`, `kinds` and `notes` replace MNE's channel names, channel types and annotations.
    """
    if not samples:
        raise no_samples(path)
    rate_hz = round(float(raw.info["sfreq"]), 9)
    check_claims(path, channels=len(raw.ch_names), rate_hz=rate_hz)
    files = [Path(name) for name in raw.filenames if name and not raw.preload]
    if files:
        stored = sum(each.stat().st_size for each in files)
        check_expansion(path, stored_bytes=stored, expanded_bytes=4 * samples * len(raw.ch_names))
    step = _VALUES_AT_ONCE // len(raw.ch_names)
    if any(each.suffix == ".gz" for each in files):
        step = max(step, samples // _MOST_PASSES + 1)
    notes = notes or annotated_markers(raw) or _triggers(path, raw, samples, trigger_bits, step)
    timeline, markers = restored(notes, samples, rate_hz)
    samples = timeline.samples
    words = zip(labels or raw.ch_names, kinds or raw.get_channel_types(), units, strict=True)
    channels = [Channel(*each) for each in words]
    montage = montage_of(channels, rate_hz, path.stem)
    gains = (montage.gains * to_units)[:, None]

    def read_uv(start: int, stop: int) -> np.ndarray:
        return raw.get_data(start=start, stop=min(stop, samples), verbose=QUIET) * gains

    def load() -> tuple[np.ndarray, np.ndarray]:
        samples_uv = np.empty((len(channels), samples), np.float32)
        with through_mne(path):
            for start in range(0, samples, step):
                samples_uv[:, start : start + step] = read_uv(start, start + step)
        return samples_uv, timeline.times_s(np.arange(samples) / rate_hz)

    description = Description(
        info=montage.info,
        samples=samples,
        start_s=0.0,
        duration_s=timeline.duration_s,
        markers=tuple(markers),
        warnings=(*warnings, *montage.warnings),
    )
    excerpt_uv = read_uv(samples // 2, samples // 2 + excerpt_samples(len(channels), rate_hz))
    return Contents(description, excerpt_uv, load, montage.gains)


def timed_markers(raw: Any) -> list[Marker]:
    """The annotations of a format in which an instant lasts one sample."""
    instant_s = 1.5 / raw.info["sfreq"]
    return [
        replace(marker, duration_s=0.0) if not marker.duration_s >= instant_s else marker
        for marker in annotated_markers(raw)
    ]


def annotations_of(markers: Sequence[Marker], worded: Callable[[str], str] = str) -> Annotations:
    return Annotations(
        [marker.time_s for marker in markers],
        [marker.duration_s for marker in markers],
        [worded(marker.text) for marker in markers],
    )


def in_volts(recording: Recording, start: int = 0, stop: int | None = None) -> np.ndarray:
    """(channels, samples). Auxiliary channels keep their own units."""
    values = recording.samples_uv[:, start:stop].astype(float)
    for row in recording.info.eeg_rows:
        values[row] *= 1e-6
    return values


def missing_companion(path: Path, suffixes: str) -> HardwareError:
    return HardwareError(
        tr(
            "A file that belongs with {path} is missing ({suffixes}). "
            "Copy it to the same folder, under its original name.",
            path=path,
            suffixes=suffixes,
        )
    )


def annotated_markers(raw: Any) -> list[Marker]:
    notes = raw.annotations
    return [
        Marker(float(onset_s - raw.first_time), sys.intern(str(text)), float(duration_s))
        for onset_s, text, duration_s in zip(
            notes.onset, notes.description, notes.duration, strict=True
        )
    ]


def _triggers(path: Path, raw: Any, samples: int, bits: int, step: int) -> list[Marker]:
    """Each change of the trigger channel to a code other than zero, named by that code."""
    names = [
        name
        for name, kind in zip(raw.ch_names, raw.get_channel_types(), strict=True)
        if kind == "stim"
    ]
    if not names:
        return []
    # Neuromag's combined channels come after the single lines that they sum up.
    name = next((name for name in names if name in ("STI101", "STI 014")), names[0])
    row, before, count, found = raw.ch_names.index(name), 0, 0, []
    for start in range(0, samples, step):
        values = raw.get_data([row], start, min(start + step, samples), verbose=QUIET)[0]
        codes = np.nan_to_num(values).round().astype(np.int64) & bits
        onsets = np.flatnonzero((np.diff(codes, prepend=before) != 0) & (codes != 0))
        found.append((start + onsets, codes[onsets]))
        before, count = codes[-1], count + onsets.size
        check_claims(path, markers=count)
    return [
        Marker(float(at / raw.info["sfreq"]), str(code))
        for onsets, codes in found
        for at, code in zip(onsets, codes, strict=True)
    ]
