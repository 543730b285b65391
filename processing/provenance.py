"""Whether a model has learned from a recording, so that no score on it passes for held out."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from processing.channels import channel_rows
from processing.model_file import Model
from processing.recording import Recording

EXCERPTS = 3
STEPS = 256
SAME = 0.98
"""The correlation that a copy keeps through another format, unit or offset."""


def training_excerpts(recordings: Sequence[Recording], channel: str) -> np.ndarray:
    """(excerpts, `STEPS`): one channel's steps from sample to sample, from each recording."""
    excerpts = [
        steps[start : start + STEPS]
        for steps in (_steps(recording, channel) for recording in recordings)
        if len(steps) >= STEPS
        for start in np.linspace(0, len(steps) - STEPS, EXCERPTS + 2, dtype=int)[1:-1]
    ]
    return np.array(excerpts, dtype=np.float32).reshape(-1, STEPS)


def is_unseen(recording: Recording, model: Model) -> bool:
    """False also when it cannot be told: the model kept no excerpts, or the rates differ."""
    excerpts = model.arrays.get("training_excerpts", ())
    steps = _steps(recording, model.channels[0])
    same_rate = np.isclose(recording.info.rate_hz, model.rate_hz, rtol=0.01)
    if not len(excerpts) or len(steps) < STEPS or not same_rate:
        return False
    sizes = np.sqrt(np.convolve(steps**2, np.ones(STEPS), "valid")) + 1e-9
    return not any(
        (np.abs(signal.correlate(steps, own, "valid")) > SAME * sizes * np.linalg.norm(own)).any()
        for own in excerpts
    )


def _steps(recording: Recording, channel: str) -> np.ndarray:
    (row,) = channel_rows([channel], recording.info)
    samples_uv = recording.samples_uv[row].astype(float)
    return np.diff(np.nan_to_num(samples_uv, posinf=0, neginf=0))
