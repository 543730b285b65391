"""Predicts the targets every 50 ms, from the past alone."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from assets.translations import tr
from processing.channels import channel_rows
from processing.errors import DataError
from processing.fingers import features
from processing.fingers.targets import target_row
from processing.markers import Marker, control_text
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo

PARADIGM = "fingers"
VERSION = 1


@dataclass(frozen=True)
class Prediction:
    """One value for each target, in its own unit.

    `true` is what the target channels read meanwhile, for comparison; NaN where there is none.
    """

    time_s: float
    values: tuple[float, ...]
    true: tuple[float, ...]


def targets_of(model: Model) -> tuple[str, ...]:
    """Also refuses a model that is damaged, or not a regression."""
    version = model.settings.get("version")
    if model.paradigm == PARADIGM and isinstance(version, int) and version > VERSION:
        raise DataError(
            tr("This model was made by a newer Evoke. Update Evoke, or calibrate again.")
        )
    try:
        targets, bands_hz = model.settings["targets"], model.settings["bands_hz"]
        count, signals = len(targets), len(model.channels) * (len(bands_hz) + 1)
        shapes = {
            "means": (signals,),
            "scales": (signals,),
            "weights": (count, signals, len(features.LAGS)),
            "biases": (count,),
            "ranges": (count, 2),
        }
        sound = (
            (model.paradigm, model.settings["version"]) == (PARADIGM, VERSION)
            and count * signals > 0
            and all(model.arrays[name].shape == shape for name, shape in shapes.items())
            and all(np.isfinite(model.arrays[name]).all() for name in shapes)
            and model.arrays["held_out"].shape[:2] == (2, count)
            and model.arrays["scales"].all()
            and np.diff(model.arrays["ranges"]).all()
            and all(0 < low < high for low, high in bands_hz)
            and all(isinstance(name, str) for name in targets)
            and list(model.scores["targets"]) == targets
        )
    except (KeyError, TypeError, ValueError):
        sound = False
    if not sound:
        raise DataError(
            tr("This is not a regression model that this Evoke can use. Calibrate again.")
        )
    return tuple(targets)


def flexion(model: Model, values: np.ndarray) -> np.ndarray:
    """(…, targets) from their own units to 0 at rest and 1 at the calibration's fullest."""
    rest, fullest = model.arrays["ranges"].T
    return (values - rest) / (fullest - rest)


def control_marker(model: Model, prediction: Prediction) -> Marker:
    """Each target's flexion, in order, under its name made into one word."""
    words = [re.sub(r"[\s=]", "_", name) for name in model.settings["targets"]]
    if len(set(words)) < len(words):
        words = [f"{word}_{number}" for number, word in enumerate(words, 1)]
    bent = flexion(model, np.array(prediction.values))
    return Marker(prediction.time_s, control_text(dict(zip(words, bent, strict=True))))


def about(model: Model) -> dict[str, Any]:
    """What a recording must note, for its control markers to be read without the model."""
    targets = list(targets_of(model))
    return {"paradigm": PARADIGM, "targets": targets, "ranges": model.arrays["ranges"].tolist()}


class Regression:
    """Says nothing for 0.8 s after a gap, nor while every channel is broken.

    `gain` multiplies the brain signal, for one that is in another unit than at calibration.
    """

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self.gain = 1.0
        found = [target_row(name, info) for name in targets_of(model)]
        self._present = [place for place, row in enumerate(found) if row is not None]
        self._true_rows = [row for row in found if row is not None]
        self._rows = channel_rows(model.channels, info)
        bands_hz = model.settings["bands_hz"]
        if bands_hz and bands_hz[-1][1] >= info.rate_hz / 2:
            raise DataError(
                tr(
                    "The model uses frequencies up to {top:g} Hz, which {rate:g} samples a second "
                    "cannot carry. Calibrate again at this rate.",
                    top=bands_hz[-1][1],
                    rate=info.rate_hz,
                )
            )
        self._arrays = model.arrays
        self._weights = model.arrays["weights"].reshape(len(found), -1).T.astype(float)
        self._stepper = features.Stepper(info.rate_hz)
        self._measure = features.Amplitudes(bands_hz, info.rate_hz)
        self._past = np.empty((len(model.arrays["means"]), 0))

    def feed(self, chunk: Chunk) -> list[object]:
        return [own for steps in self._stepper(chunk) for own in self._predict(steps)]

    def finish(self) -> list[object]:
        return []

    def _predict(self, steps: features.Steps) -> list[Prediction]:
        arrays = self._arrays
        amplitudes = self.gain * self._measure(steps.samples[self._rows], steps.fresh)
        if not steps.fresh:
            amplitudes = np.hstack([self._past, amplitudes])
        self._past = amplitudes[:, 1 - features.HISTORY :]
        if amplitudes.shape[1] < features.HISTORY:
            return []
        inputs = features.lagged(
            features.standardised(amplitudes, arrays["means"], arrays["scales"])
        )
        values = inputs.reshape(len(self._weights), -1).T @ self._weights + arrays["biases"]
        count = len(values)
        true = np.full(values.shape, np.nan)
        true[:, self._present] = steps.samples[self._true_rows, -count:].mean(axis=2).T
        times_s = steps.times_s[-count:].tolist()
        return [
            Prediction(times_s[at], tuple(values[at].tolist()), tuple(true[at].tolist()))
            for at in np.flatnonzero(features.readable(amplitudes))
        ]
