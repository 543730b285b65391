"""Canonical correlation with sinusoids (Lin et al. 2006), and by sub-band (Chen et al. 2015)."""

from collections.abc import Sequence
from functools import cache
from typing import Self

import numpy as np

from processing.filters import band_pass
from processing.ssvep.blocks import BLOCK, HIGH_HZ, RATE_HZ, phasors
from processing.ssvep.method import FilterBank, Method, Preparation
from processing.ssvep.softmax import fit_softmax, probabilities
from processing.ssvep.trials import Trial

HARMONICS = 3
BANDS = 5
STANDS_OUT = 2.2
"""Without calibration, a frequency ties with rest when it scores this many times the others."""


class Cca(Method):
    def preparation(self) -> Preparation:
        return FilterBank(sub_bands(self.frequencies_hz)[:1])

    def fit(self, trials: Sequence[Trial]) -> Self:
        rows = [self._features(self.windows_of(trial, 3 * BLOCK)[0]) for trial in trials]
        return self.knowing(**fit_softmax(np.concatenate(rows), self.labels(trials, rows)))

    def uncalibrated(self, channel_count: int) -> Self:
        return self

    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        features = self._features(prepared)
        if self.arrays:
            return probabilities(features, self.arrays["weights"], self.arrays["biases"])
        others = np.sort(features, axis=1)[:, :-1].mean(axis=1, keepdims=True)
        margins = features - others - np.log(STANDS_OUT)
        return probabilities(margins, np.array([8.0]), np.zeros(len(self.frequencies_hz)))

    def _features(self, prepared: np.ndarray) -> np.ndarray:
        squared = squared_correlations(prepared, self.frequencies_hz)
        return np.log(band_weights(squared.shape[1]) @ squared + 1e-9)[..., None]


class FilterBankCca(Cca):
    def preparation(self) -> Preparation:
        return FilterBank(sub_bands(self.frequencies_hz))


def sub_bands(frequencies_hz: Sequence[float]) -> list[np.ndarray]:
    """Band n starts 2 Hz below the lowest frequency's nth harmonic; all end at the same top."""
    lows_hz = np.maximum(min(frequencies_hz) * np.arange(1, BANDS + 1) - 2, 1)
    return [band_pass(hz, HIGH_HZ, RATE_HZ) for hz in lows_hz if hz < HIGH_HZ - 10]


def band_weights(count: int) -> np.ndarray:
    return np.arange(1, count + 1) ** -1.25 + 0.25


def squared_correlations(signal: np.ndarray, frequencies_hz: tuple[float, ...]) -> np.ndarray:
    """(..., channels, samples) to the largest squared canonical correlation, (..., frequencies)."""
    centred = signal - signal.mean(axis=-1, keepdims=True)
    centred /= np.linalg.norm(centred, axis=-1, keepdims=True) + 1e-9
    # The ridge lets a flat or duplicated channel through.
    root = np.linalg.cholesky(centred @ centred.mT + 1e-8 * np.eye(signal.shape[-2]))
    cross = np.linalg.inv(root)[..., None, :, :] @ (
        centred[..., None, :, :] @ _references(frequencies_hz, signal.shape[-1])
    )
    return np.linalg.eigvalsh(cross.mT @ cross)[..., -1]


@cache
def _references(frequencies_hz: tuple[float, ...], length: int) -> np.ndarray:
    """(frequencies, length, 2 × HARMONICS): orthonormal, and zero for a harmonic out of band."""
    references = np.zeros((len(frequencies_hz), length, 2 * HARMONICS))
    for own, frequency_hz in zip(references, frequencies_hz, strict=True):
        harmonics_hz = frequency_hz * np.arange(1, HARMONICS + 1)
        waves = phasors(harmonics_hz[harmonics_hz < HIGH_HZ], length).view(float)
        own[:, : waves.shape[1]] = np.linalg.qr(waves - waves.mean(axis=0))[0]
    return references
