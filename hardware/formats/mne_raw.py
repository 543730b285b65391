"""What the formats that MNE parses have in common."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from hardware.channels import Channel, montage_of
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description
from processing.markers import Marker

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
) -> Contents:
    """The first `samples` of an unloaded `Raw`, whose values times `to_units` are in `units`."""
    if not samples:
        raise HardwareError(tr("{path} holds no samples. Choose another recording.", path=path))
    rate_hz = float(raw.info["sfreq"])
    kinds = raw.get_channel_types()
    channels = [Channel(*words) for words in zip(raw.ch_names, kinds, units, strict=True)]
    montage = montage_of(channels, rate_hz, path.stem)
    gains = (montage.gains * to_units)[:, None]

    def read_uv(start: int, stop: int) -> np.ndarray:
        return raw.get_data(start=start, stop=min(stop, samples), verbose=QUIET) * gains

    def load() -> tuple[np.ndarray, np.ndarray]:
        samples_uv = np.empty((len(channels), samples), np.float32)
        step = _VALUES_AT_ONCE // len(channels)
        for start in range(0, samples, step):
            samples_uv[:, start : start + step] = read_uv(start, start + step)
        return samples_uv, np.arange(samples) / rate_hz

    markers = _annotations(raw) or _triggers(raw, samples)
    description = Description(
        info=montage.info,
        samples=samples,
        start_s=0.0,
        duration_s=samples / rate_hz,
        markers=tuple(marker for marker in markers if marker.time_s <= samples / rate_hz),
        warnings=(*warnings, *montage.warnings),
    )
    return Contents(description, read_uv(samples // 2, samples // 2 + int(2 * rate_hz) + 1), load)


def _annotations(raw: Any) -> list[Marker]:
    notes = raw.annotations
    return [
        Marker(float(onset_s - raw.first_time), str(text), float(duration_s))
        for onset_s, text, duration_s in zip(
            notes.onset, notes.description, notes.duration, strict=True
        )
    ]


def _triggers(raw: Any, samples: int) -> list[Marker]:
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
    onsets = np.flatnonzero((np.diff(codes, prepend=0) != 0) & (codes != 0))
    return [Marker(float(at / raw.info["sfreq"]), str(int(codes[at]))) for at in onsets]
