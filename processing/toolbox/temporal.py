"""Causal filters for epochs that are already cut. A `PipelineSpec` filters before cutting."""

import numpy as np
from scipy import signal

from processing.filters import CausalFilter, notch
from processing.p300.epochs import band_sections
from processing.toolbox.step import EpochStep, as_epochs


class BandPass(EpochStep):
    """`family` is `butterworth` or `chebyshev`."""

    def __init__(
        self,
        rate_hz: float,
        low_hz: float = 1.0,
        high_hz: float = 10.0,
        order: int = 8,
        family: str = "butterworth",
    ) -> None:
        self.rate_hz = rate_hz
        self.low_hz = low_hz
        self.high_hz = high_hz
        self.order = order
        self.family = family

    def transform(self, X: np.ndarray) -> np.ndarray:
        band = (self.low_hz, self.high_hz, self.rate_hz, self.order)
        return _filtered(X, band_sections(self.family, *band))


class Notch(EpochStep):
    def __init__(self, rate_hz: float, mains_hz: float = 50.0, quality: float = 10.0) -> None:
        self.rate_hz = rate_hz
        self.mains_hz = mains_hz
        self.quality = quality

    def transform(self, X: np.ndarray) -> np.ndarray:
        return _filtered(X, notch(self.mains_hz, self.rate_hz, self.quality))


class Decimate(EpochStep):
    """Keeps one sample in `factor`, after a low-pass at 80% of the new Nyquist frequency."""

    def __init__(self, factor: int = 4) -> None:
        self.factor = factor

    def transform(self, X: np.ndarray) -> np.ndarray:
        low_pass = signal.butter(8, 0.8 / self.factor, output="sos")
        return _filtered(X, low_pass)[..., :: self.factor]


def _filtered(X: np.ndarray, sections: np.ndarray) -> np.ndarray:
    epochs = as_epochs(X)
    return CausalFilter(sections)(epochs.reshape(-1, epochs.shape[2])).reshape(epochs.shape)
