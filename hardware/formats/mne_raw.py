"""What the formats that MNE parses have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from mne import Annotations

from assets.translations import tr
from hardware.channels import Channel, montage_of
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description, no_samples
from hardware.formats.limits import check_claims
from hardware.formats.timeline import restored
from processing.markers import Marker
from processing.recording import Recording

QUIET = "critical"
_VALUES_AT_ONCE = 8_000_000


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
    notes = notes or annotated_markers(raw) or _triggers(raw, samples, trigger_bits)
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
        step = _VALUES_AT_ONCE // len(channels)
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
    excerpt_uv = read_uv(samples // 2, samples // 2 + int(2 * rate_hz) + 1)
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


def in_volts(recording: Recording) -> np.ndarray:
    """(channels, samples). Auxiliary channels keep their own units."""
    values = recording.samples_uv.astype(float)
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
        Marker(float(onset_s - raw.first_time), str(text), float(duration_s))
        for onset_s, text, duration_s in zip(
            notes.onset, notes.description, notes.duration, strict=True
        )
    ]


def _triggers(raw: Any, samples: int, bits: int) -> list[Marker]:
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
    row = raw.ch_names.index(name)
    codes = np.nan_to_num(raw.get_data([row], stop=samples, verbose=QUIET)[0]).round()
    codes = codes.astype(np.int64) & bits
    onsets = np.flatnonzero((np.diff(codes, prepend=0) != 0) & (codes != 0))
    return [Marker(float(at / raw.info["sfreq"]), str(int(codes[at]))) for at in onsets]
