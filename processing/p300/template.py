"""The default method: a denoised template of the response, matched under heavy-tailed noise."""

from typing import Self

import numpy as np
from scipy import ndimage
from sklearn.base import BaseEstimator, ClassifierMixin

from processing.p300.moments import FLOOR, LIMIT, SHRINKAGE, Moments
from processing.p300.scoring import tamed
from processing.spatial import channel_covariance, inverse_root, shrunk


class TemplateClassifier(ClassifierMixin, BaseEstimator):
    """Tells target epochs (epochs, channels, bins) from others. Every step has a closed form.

    `sources` caps the spatial dimensions, and `limit` the RMS of a bin, in usual bins. The noise's
    covariance is shrunk by `shrinkage`. `floor` is as in `denoised`; `tail` as in the scorer.
    """

    def __init__(
        self,
        sources: int = 10,
        limit: float = LIMIT,
        shrinkage: float = SHRINKAGE,
        floor: float = FLOOR,
        tail: float = 2.0,
    ) -> None:
        self.sources = sources
        self.limit = limit
        self.shrinkage = shrinkage
        self.floor = floor
        self.tail = tail

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        epochs = np.asarray(X)
        self.classes_ = np.unique(y)
        if epochs.ndim != 3 or len(self.classes_) != 2:
            raise ValueError("expected (epochs, channels, bins) of two classes")
        targets = np.asarray(y) == self.classes_[1]
        if epochs.dtype != np.float32:
            epochs = epochs.astype(float)
        unmixing = self._unmixing(epochs, targets)
        self.moments_ = Moments.of(tamed(unmixing @ epochs, self.limit), targets)
        self.scorer_ = self.moments_.scorer(
            unmixing, np.array(self.limit), np.array(self.tail), self.shrinkage, self.floor
        )
        template = self.scorer_.template
        weights = (self.scorer_.whitener @ template.ravel()).reshape(template.shape)
        self.filters_ = np.linalg.svd(weights, full_matrices=False)[0][:, :3].T @ unmixing
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(np.asarray(X, dtype=float))

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]

    def _unmixing(self, epochs: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """(sources, channels): uncorrelated sources, those richest in response if too many."""
        unmixing = robust_whitener(epochs)
        if len(unmixing) <= self.sources:
            return unmixing
        sources = tamed(unmixing.astype(epochs.dtype) @ epochs, self.limit)
        response = sources[targets].mean(axis=0) - sources[~targets].mean(axis=0)
        directions = np.linalg.svd(ndimage.gaussian_filter1d(response, 0.7, axis=1))[0]
        kept = directions[:, : self.sources].T @ unmixing
        return robust_whitener(kept.astype(epochs.dtype) @ epochs) @ kept


def robust_whitener(epochs: np.ndarray) -> np.ndarray:
    """Decorrelates the channels, so that a usual bin has an RMS of one."""
    # A few hundred epochs settle a spatial covariance, and neighbours overlap anyway.
    epochs = epochs[:: max(1, len(epochs) // 400)].astype(float)
    scales = np.sqrt(np.median(np.mean(epochs**2, axis=2), axis=0))
    gains = 1 / np.where(scales > 0, scales, np.inf)
    covariance = channel_covariance(tamed(gains[:, None] * epochs, 2.0))
    whitener = inverse_root(shrunk(covariance, 0.05)) * gains
    return whitener / (np.sqrt(np.median(np.mean((whitener @ epochs) ** 2, axis=1))) or 1.0)
