"""Features: (epochs, channels, samples) in, (epochs, features) out.

Each can join a spatial filter before it and weights after it into a scorer of plain arrays.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np

from processing.p300.scoring import (
    AutoregressiveScorer,
    LinearScorer,
    PowerScorer,
    Scorer,
    autoregression,
    log_power,
)
from processing.toolbox.step import EpochStep, as_epochs

BANDS_HZ = ((0.0, 4.0), (4.0, 8.0), (8.0, 13.0), (13.0, 30.0))
FREQUENCIES_HZ = (2.0, 4.0, 6.0, 10.0, 16.0, 24.0)


class Samples(EpochStep):
    """The channels' samples, end to end."""

    def transform(self, X: np.ndarray) -> np.ndarray:
        return as_epochs(X).reshape(len(X), -1)

    def scorer(self, unmixing: np.ndarray, weights: np.ndarray, bias: np.ndarray) -> Scorer:
        """`weights` is (sources, features of a source)."""
        return LinearScorer(unmixing.T @ weights, bias)


class _Power(EpochStep):
    atoms_: np.ndarray
    pooling_: np.ndarray

    def transform(self, X: np.ndarray) -> np.ndarray:
        return log_power(as_epochs(X), self.atoms_, self.pooling_).reshape(len(X), -1)

    def scorer(self, unmixing: np.ndarray, weights: np.ndarray, bias: np.ndarray) -> Scorer:
        return PowerScorer(unmixing, self.atoms_, self.pooling_, weights, bias)


class BandPower(_Power):
    """The log of each band's part of the mean square. A band without a Fourier bin is left out."""

    def __init__(self, rate_hz: float, bands_hz: Sequence[tuple[float, float]] = BANDS_HZ) -> None:
        self.rate_hz = rate_hz
        self.bands_hz = bands_hz

    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        length = as_epochs(X).shape[2]
        at_hz = np.abs(np.fft.fftfreq(length, 1 / self.rate_hz))
        inside = np.column_stack([(low <= at_hz) & (at_hz < high) for low, high in self.bands_hz])
        self.atoms_ = np.fft.fft(np.eye(length)) / length
        self.pooling_ = inside[:, inside.any(axis=0)].astype(float)
        return self


class TimeFrequency(_Power):
    """Log power under Gaussian windows (Gabor atoms), by frequency and then by time.

    Windows have a deviation of `step_s`, and lie as far apart. Frequencies must be below Nyquist's.
    """

    def __init__(
        self, rate_hz: float, frequencies_hz: Sequence[float] = FREQUENCIES_HZ, step_s: float = 0.1
    ) -> None:
        self.rate_hz = rate_hz
        self.frequencies_hz = frequencies_hz
        self.step_s = step_s

    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        times_s = np.arange(as_epochs(X).shape[2])[:, None] / self.rate_hz
        centres_s = np.arange(0, times_s.max() + self.step_s / 2, self.step_s)
        windows = np.exp(-(((times_s - centres_s) / self.step_s) ** 2) / 2)
        windows /= windows.sum(axis=0)
        reachable_hz = [hz for hz in self.frequencies_hz if 2 * hz < self.rate_hz]
        self.atoms_ = np.hstack([windows * np.exp(-2j * np.pi * f * times_s) for f in reachable_hz])
        self.pooling_ = np.eye(self.atoms_.shape[1])
        return self


class Autoregressive(EpochStep):
    """Each channel's Yule-Walker coefficients."""

    def __init__(self, lags: int = 4) -> None:
        self.lags = lags

    def transform(self, X: np.ndarray) -> np.ndarray:
        return autoregression(as_epochs(X), self.lags).reshape(len(X), -1)

    def scorer(self, unmixing: np.ndarray, weights: np.ndarray, bias: np.ndarray) -> Scorer:
        return AutoregressiveScorer(unmixing, weights, bias)
