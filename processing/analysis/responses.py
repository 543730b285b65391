"""Averages of epochs, and how far classes differ."""

import numpy as np
from scipy import stats


def average_with_band(epochs: np.ndarray, level: float = 0.95) -> tuple[np.ndarray, np.ndarray]:
    """The mean of (epochs, ...), and half the width of its Student confidence interval."""
    count = len(epochs)
    error = epochs.std(axis=0, ddof=1) / np.sqrt(count)
    return epochs.mean(axis=0, dtype=float), stats.t.ppf((1 + level) / 2, count - 1) * error


def r_squared(epochs: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The share of the variance over (epochs, ...) that the `labels` (epochs,) explain.

    For two classes it is the squared correlation of value and label.
    """
    centre = epochs.mean(axis=0, dtype=float)
    between = np.zeros_like(centre)
    for name in np.unique(labels):
        own = labels == name
        between += own.mean() * (epochs[own].mean(axis=0, dtype=float) - centre) ** 2
    total = epochs.var(axis=0)
    return np.divide(between, total, out=np.zeros_like(between), where=total > 0)
