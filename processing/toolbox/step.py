"""What the toolbox's transformers share: they take (epochs, channels, samples)."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import check_array


class EpochStep(TransformerMixin, BaseEstimator):
    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        self.shape_ = as_epochs(X).shape[1:]
        return self


def as_epochs(X: np.ndarray) -> np.ndarray:
    epochs = check_array(X, dtype=np.float64, allow_nd=True)
    if epochs.ndim != 3:
        raise ValueError(f"expected (epochs, channels, samples), got the shape {epochs.shape}")
    return epochs


def targets_of(y: np.ndarray | None) -> np.ndarray:
    """Which labels are of the second of two classes."""
    classes = np.unique([] if y is None else y)
    if len(classes) != 2:
        raise ValueError(f"expected labels of two classes, got {len(classes)}")
    return np.asarray(y) == classes[1]
