"""The default method: a block-Toeplitz discriminant blended with one in tangent space."""

from typing import Self

import numpy as np
from scipy import linalg
from sklearn.base import BaseEstimator, ClassifierMixin

from processing.p300.scoring import BlendScorer, response_covariances, tamed, tangent_matrices
from processing.spatial import channel_covariance, inverse_root, response_filters, shrunk


class BlendClassifier(ClassifierMixin, BaseEstimator):
    """Tells target epochs (epochs, channels, bins) from others. Every step has a closed form."""

    def __init__(
        self,
        limit: float = 1.5,
        whitening_shrinkage: float = 0.05,
        shrinkage: float = 0.02,
        components: int = 3,
        ridge: float = 0.05,
        tangent_shrinkage: float = 0.3,
        tangent_share: float = 0.4,
    ) -> None:
        self.limit = limit
        self.whitening_shrinkage = whitening_shrinkage
        self.shrinkage = shrinkage
        self.components = components
        self.ridge = ridge
        self.tangent_shrinkage = tangent_shrinkage
        self.tangent_share = tangent_share

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        epochs = np.asarray(X, dtype=float)
        self.classes_ = np.unique(y)
        targets = np.asarray(y) == self.classes_[1]
        whitener = _robust_whitener(epochs, self.whitening_shrinkage)
        sources = tamed(whitener @ epochs, self.limit)
        response = sources[targets].mean(axis=0) - sources[~targets].mean(axis=0)
        weights = toeplitz_discriminant(sources, targets, self.shrinkage)

        covariance = shrunk(channel_covariance(sources), self.shrinkage)
        filters = response_filters(response, covariance, self.components)
        prototypes = filters @ response
        prototypes /= np.sqrt(np.mean(prototypes**2)) or 1.0
        covariances = response_covariances(filters @ sources, prototypes, self.ridge)
        reference = inverse_root(covariances.mean(axis=0))
        tangents = tangent_matrices(covariances, reference)
        tangent_weights = _shrunk_discriminant(tangents, targets, self.tangent_shrinkage)

        weights, bias = _standardised(weights, sources, targets, 1 - self.tangent_share)
        tangent_weights, tangent_bias = _standardised(
            tangent_weights, tangents, targets, self.tangent_share
        )
        self.filters_ = filters @ whitener
        self.scorer_ = BlendScorer(
            whitener,
            np.array(self.limit),
            weights,
            filters,
            prototypes,
            np.array(self.ridge),
            reference,
            tangent_weights,
            np.array(bias + tangent_bias),
        )
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(np.asarray(X, dtype=float))

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]


def toeplitz_discriminant(epochs: np.ndarray, targets: np.ndarray, shrinkage: float) -> np.ndarray:
    """LDA weights (channels, bins) for stationary noise (Sosulski and Tangermann 2022).

    The covariance of two bins depends only on their lag, and tapers linearly with it.
    """
    count, channels, bins = epochs.shape
    means = np.stack([epochs[~targets].mean(axis=0), epochs[targets].mean(axis=0)])
    noise = (epochs - means[targets.astype(int)]).transpose(2, 0, 1).copy()
    lagged = np.stack(
        [
            noise[lag:].reshape(-1, channels).T @ noise[: bins - lag].reshape(-1, channels)
            for lag in range(bins)
        ]
    ) / (count * bins)
    lags = np.subtract.outer(np.arange(bins), np.arange(bins))
    blocks = np.concatenate([lagged, lagged[:0:-1].mT])[lags]
    covariance = shrunk(blocks.transpose(0, 2, 1, 3).reshape(bins * channels, -1), shrinkage)
    weights = linalg.cho_solve(linalg.cho_factor(covariance), (means[1] - means[0]).T.ravel())
    return weights.reshape(bins, channels).T


def _robust_whitener(epochs: np.ndarray, shrinkage: float) -> np.ndarray:
    """Decorrelates the channels, so that a typical bin has an RMS of one."""
    scales = np.sqrt(np.median(np.mean(epochs**2, axis=2), axis=0))
    scaling = np.diag(1 / np.where(scales > 0, scales, np.inf))
    covariance = channel_covariance(tamed(scaling @ epochs, 2.0))
    whitener = inverse_root(shrunk(covariance, shrinkage)) @ scaling
    return whitener / (np.sqrt(np.median(np.mean((whitener @ epochs) ** 2, axis=1))) or 1.0)


def _shrunk_discriminant(features: np.ndarray, targets: np.ndarray, shrinkage: float) -> np.ndarray:
    flat = features.reshape(len(features), -1)
    means = np.stack([flat[~targets].mean(axis=0), flat[targets].mean(axis=0)])
    noise = flat - means[targets.astype(int)]
    covariance = shrunk(noise.T @ noise / len(noise), shrinkage)
    return np.linalg.solve(covariance, means[1] - means[0]).reshape(features.shape[1:])


def _standardised(
    weights: np.ndarray, features: np.ndarray, targets: np.ndarray, spread: float
) -> tuple[np.ndarray, float]:
    """Weights and bias whose scores have the given spread, and are zero between the classes."""
    scores = np.tensordot(features, weights, 2)
    gain = spread / (scores.std() or 1.0)
    return gain * weights, -gain * (scores[targets].mean() + scores[~targets].mean()) / 2
