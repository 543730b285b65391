"""The `subspace` method of Rivet and Souloumiac (2007)."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.svm import LinearSVC

from processing.p300.scoring import LinearScorer

MAX_ROUNDS = 200


class SubspaceClassifier(ClassifierMixin, BaseEstimator):
    """A linear SVM on the epochs of the few sources that best follow the target flashes.

    The paper leaves the SVM's `cost` open. Here each source is scaled to unit variance, and the
    cost is divided by the number of features, so that it means the same at any gain and rate.
    """

    def __init__(self, components: int = 3, cost: float = 1.0, random_state: int = 0) -> None:
        self.components = components
        self.cost = cost
        self.random_state = random_state

    def fit(self, X: np.ndarray, y: np.ndarray, onsets: np.ndarray | None = None) -> Self:
        """X is (epochs, channels, samples). `onsets`, in samples, say how the epochs overlap."""
        self.classes_ = np.unique(y)
        targets = np.asarray(y) == self.classes_[1]
        signal = _continuous(X, onsets)
        self.filters_ = subspace_filters(
            signal @ signal.T,
            X[targets].astype(float),
            min(self.components, X.shape[1]),
            np.random.default_rng(self.random_state),
        )
        spreads = (self.filters_ @ signal).std(axis=1, keepdims=True)
        scaled = self.filters_ / np.where(spreads > 0, spreads, 1)
        features = (scaled @ X).reshape(len(X), -1)
        svm = LinearSVC(C=self.cost / features.shape[1], dual=False).fit(features, targets)
        weights = scaled.T @ svm.coef_.reshape(len(scaled), -1)
        self.scorer_ = LinearScorer(weights, np.array(svm.intercept_[0]))
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(X)

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]


def subspace_filters(
    scatter: np.ndarray, target_epochs: np.ndarray, count: int, generator: np.random.Generator
) -> np.ndarray:
    """(count, channels), from the signal's scatter XᵀX and its epochs at the target onsets.

    The reference r is a copy of the kernel at every onset, so Xᵀr is the summed target epoch
    times the kernel, and the least-squares problem needs neither X nor r in full.
    """
    filters = np.empty((0, len(scatter)))
    for _ in range(count):
        complement = np.eye(len(scatter)) - filters.T @ filters
        epochs = complement @ target_epochs
        inverse = np.linalg.pinv(complement @ scatter @ complement, rcond=1e-10, hermitian=True)
        solver = inverse @ epochs.sum(axis=0)
        kernel = generator.standard_normal(epochs.shape[2])
        for _ in range(MAX_ROUNDS):
            spatial = solver @ kernel
            sources = spatial @ epochs
            previous, kernel = kernel, np.linalg.eigh(sources.T @ sources)[1][:, -1]
            if abs(abs(kernel @ previous) - 1) < 1e-8:
                break
        filters = np.vstack([filters, spatial / (np.linalg.norm(spatial) or 1.0)])
    return filters


def _continuous(epochs: np.ndarray, onsets: np.ndarray | None) -> np.ndarray:
    """The (channels, samples) that the epochs cover, each sample once."""
    length = epochs.shape[2]
    steps = np.zeros(len(epochs)) if onsets is None else np.diff(onsets, append=onsets[-1])
    fresh = np.where(steps > 0, np.round(steps), length).astype(int)
    parts = [epoch[:, :count] for epoch, count in zip(epochs, fresh, strict=True)]
    return np.concatenate(parts, axis=1, dtype=float)
