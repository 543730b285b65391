"""Which channels are to be predicted, and which may predict them."""

import re
from collections.abc import Sequence

import numpy as np

from assets.translations import tr
from processing.channels import broken_channels, channel_rows, shared_channels
from processing.errors import DataError
from processing.recording import Recording, SignalInfo

_RESPELLED = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
"""The readers take these for the old names of electrodes."""
_NOTE = re.compile(r"\s*[(\[].*[)\]]$|[_ /][mnuμ]?v$")
"""The readers take a unit off the end of a name."""
_SMOOTH = 0.1
_EXCERPTS, _EXCERPT_S = 30, 2.0


def target_row(name: str, info: SignalInfo) -> int | None:
    """Finds a channel of any type, by its name in Evoke or in the file, in any case."""
    if name in info.channels:
        return info.channels.index(name)
    rows = {own.casefold(): row for row, own in enumerate(info.channels)}
    plain = name.strip().casefold()
    spellings = (plain, _NOTE.sub("", plain), _RESPELLED.get(plain))
    return next((rows[own] for own in spellings if own in rows), None)


def target_rows(names: Sequence[str], info: SignalInfo) -> list[int]:
    rows = [target_row(name, info) for name in names]
    if missing := [name for name, row in zip(names, rows, strict=True) if row is None]:
        raise DataError(
            tr(
                "{signal} has no channel called {missing}. Choose the targets among: {present}.",
                signal=info.name or tr("the signal"),
                missing=", ".join(missing),
                present=", ".join(info.channels),
            )
        )
    return [row for row in rows if row is not None]


def predictors(
    recordings: Sequence[Recording], targets: Sequence[str]
) -> tuple[list[str], dict[str, str]]:
    """The channels that carry brain signal, and why each other EEG channel is left out."""
    taken = {
        own.info.channels[row].casefold()
        for own in recordings
        for row in target_rows(targets, own.info)
    }
    names = [name for name in shared_channels(recordings) if name.casefold() not in taken]
    reasons = _faults(_excerpts(max(recordings, key=_length), names)) if names else {}
    if len(reasons) == len(names):
        raise DataError(
            tr(
                "Besides the targets, no channel carries a signal to predict them from. "
                "Check the electrodes, and name only the movement's channels as targets."
            )
        )
    kept = [name for row, name in enumerate(names) if row not in reasons]
    return kept, {names[row]: reason for row, reason in sorted(reasons.items())}


def _length(recording: Recording) -> float:
    return recording.duration_s


def _excerpts(recording: Recording, names: Sequence[str]) -> np.ndarray:
    """(excerpts, channels, samples), spread over the recording."""
    rows, total = channel_rows(names, recording.info), recording.times_s.size
    size = min(total, max(4, round(_EXCERPT_S * recording.info.rate_hz)))
    starts = np.linspace(0, total - size, _EXCERPTS, dtype=int)
    excerpts_uv = np.array([recording.samples_uv[rows, at : at + size] for at in starts], float)
    return np.where(np.isfinite(excerpts_uv).all(axis=2, keepdims=True), excerpts_uv, 0)


def _faults(excerpts_uv: np.ndarray) -> dict[int, str]:
    """A glove's other fingers, typed as EEG, would give the answer away: they are too smooth."""
    steps_uv = np.diff(excerpts_uv)
    sizes_uv = excerpts_uv.std(axis=2).mean(axis=0)
    roughness = steps_uv.std(axis=2).mean(axis=0) / np.where(sizes_uv > 0, sizes_uv, np.inf)
    smooth = (roughness > 0) & (roughness < _SMOOTH * np.percentile(roughness, 75, method="higher"))
    others = np.flatnonzero(~smooth)
    reasons = {int(others[row]): why for row, why in broken_channels(steps_uv[:, others]).items()}
    return reasons | {
        int(row): tr("too smooth for a brain signal") for row in np.flatnonzero(smooth)
    }
