"""Marginals of the discrete wavelet transform (Artusi, Niazi, Lucas and Farina 2011)."""

from typing import Self

import numpy as np
import pywt
from sklearn.base import BaseEstimator, TransformerMixin


class WaveletMarginals(TransformerMixin, BaseEstimator):
    """Each dyadic band's share of a channel's summed absolute coefficients.

    (epochs, channels, samples) becomes (epochs, channels × bands). The bands of a channel run from
    the finest detail to the last approximation. Without `levels`, the transform goes all the way.
    """

    def __init__(self, wavelet: str = "db4", levels: int | None = None) -> None:
        self.wavelet = wavelet
        self.levels = levels

    def fit(self, epochs_uv: np.ndarray, labels: np.ndarray | None = None) -> Self:
        self.levels_ = self.levels or int(np.log2(np.shape(epochs_uv)[-1]))
        return self

    def transform(self, epochs_uv: np.ndarray) -> np.ndarray:
        rest, sums = np.asarray(epochs_uv, dtype=float), []
        for _ in range(self.levels_):
            rest, detail = pywt.dwt(rest, self.wavelet, "periodization")
            sums.append(np.abs(detail).sum(axis=-1))
        bands = np.stack([*sums, np.abs(rest).sum(axis=-1)], axis=-1)
        totals = bands.sum(axis=-1, keepdims=True)
        return (bands / np.where(totals > 0, totals, 1)).reshape(len(bands), -1)
