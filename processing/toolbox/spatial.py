"""Spatial filters as transformers. Each learns `filters_` (components, channels)."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from scipy import linalg

from processing.spatial import channel_covariance, shrunk
from processing.toolbox.step import EpochStep, as_epochs, targets_of

RIDGE = 1e-6
"""Keeps a covariance invertible after a common average, or with bridged electrodes."""


class SpatialFilter(EpochStep):
    filters_: np.ndarray

    def transform(self, X: np.ndarray) -> np.ndarray:
        return self.filters_ @ as_epochs(X)


class SelectChannels(SpatialFilter):
    """Keeps these rows, or all of them."""

    def __init__(self, rows: Sequence[int] | None = None) -> None:
        self.rows = rows

    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        identity = np.eye(as_epochs(X).shape[1])
        self.filters_ = identity if self.rows is None else identity[list(self.rows)]
        return self


class CommonAverage(SpatialFilter):
    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        count = as_epochs(X).shape[1]
        self.filters_ = np.eye(count) - 1 / count
        return self


class CSP(SpatialFilter):
    """The sources whose power differs most between two classes, from each end in turn."""

    def __init__(self, components: int = 4) -> None:
        self.components = components

    def fit(self, X: np.ndarray, y: np.ndarray | None = None) -> Self:
        epochs, targets = as_epochs(X), targets_of(y)
        own, other = (shrunk(channel_covariance(epochs[m]), RIDGE) for m in (targets, ~targets))
        filters = leading_filters(own, own + other)
        turns = np.arange(min(self.components, len(filters)))
        self.filters_ = filters[np.where(turns % 2, -1 - turns // 2, turns // 2)]
        return self


class Xdawn(SpatialFilter):
    """The sources richest in the second class's evoked response (Rivet et al. 2009)."""

    def __init__(self, components: int = 4) -> None:
        self.components = components

    def fit(
        self, X: np.ndarray, y: np.ndarray | None = None, onsets: np.ndarray | None = None
    ) -> Self:
        """With `onsets`, in samples, least squares part the responses that overlap."""
        epochs, targets = as_epochs(X), targets_of(y)
        overlaps = np.zeros(epochs.shape[2])
        if onsets is not None:
            starts = np.round(onsets[targets]).astype(int)
            for apart in range(1, len(overlaps)):
                lags = starts[apart:] - starts[:-apart]
                np.add.at(overlaps, lags[(lags > 0) & (lags < len(overlaps))], 1)
        overlaps[0] = targets.sum()
        summed = epochs[targets].sum(axis=0)
        self.response_ = summed @ np.linalg.pinv(linalg.toeplitz(overlaps), hermitian=True)
        covariance = shrunk(channel_covariance(epochs), RIDGE)
        self.filters_ = leading_filters(self.response_ @ summed.T, covariance)[: self.components]
        return self


def leading_filters(wanted: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """The generalised eigenvectors of two covariances as rows, the largest ratio first."""
    return linalg.eigh(wanted, whole)[1].T[::-1]
