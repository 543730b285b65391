"""Marginals of the discrete wavelet transform (Artusi, Niazi, Lucas and Farina 2011)."""

from functools import lru_cache
from typing import Self

import numpy as np
import pywt
from sklearn.base import BaseEstimator, TransformerMixin

LONGEST_BY_MATRIX = 256
"""Up to this many samples, one matrix product is quicker than a call for each level."""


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
        return marginals(epochs_uv, self.wavelet, self.levels_)


def marginals(epochs_uv: np.ndarray, wavelet: str = "db4", levels: int | None = None) -> np.ndarray:
    """What `WaveletMarginals` gives, without an estimator's checks."""
    epochs_uv = np.asarray(epochs_uv, dtype=float)
    length = epochs_uv.shape[-1]
    levels = levels or int(np.log2(length))
    if length <= LONGEST_BY_MATRIX:
        matrix, starts = _transform_matrix(length, wavelet, levels)
        coefficients = epochs_uv @ matrix
    else:
        coefficients, starts = _coefficients(epochs_uv, wavelet, levels)
    bands = np.add.reduceat(np.abs(coefficients), starts, axis=-1)
    totals = bands.sum(axis=-1, keepdims=True)
    return (bands / np.where(totals > 0, totals, 1)).reshape(len(bands), -1)


def _coefficients(rest: np.ndarray, wavelet: str, levels: int) -> tuple[np.ndarray, np.ndarray]:
    """All bands end to end, and where each starts."""
    details = []
    for _ in range(levels):
        rest, detail = pywt.dwt(rest, wavelet, "periodization")
        details.append(detail)
    starts = np.cumsum([0, *(own.shape[-1] for own in details)])
    return np.concatenate([*details, rest], axis=-1), starts


@lru_cache(maxsize=8)
def _transform_matrix(length: int, wavelet: str, levels: int) -> tuple[np.ndarray, np.ndarray]:
    return _coefficients(np.eye(length), wavelet, levels)
