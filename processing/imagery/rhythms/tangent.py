"""The default method: Laplacian band powers and tangent space, each into a shrunk LDA."""

from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar, Self

import numpy as np

from processing.imagery.rhythms import montage
from processing.imagery.rhythms.covariances import BETA_HZ, MU_HZ, Bands
from processing.imagery.rhythms.csp import log_variances
from processing.imagery.rhythms.drift import class_means, recording_offsets
from processing.imagery.rhythms.examples import Examples
from processing.spatial import inverse_root, shrunk

REACH = 1.2
"""In steps of the grid: how fast a power's prior weight falls away from the limbs' areas."""
WHITENING_SHRINKAGE = 0.1
SHRINKAGE = 0.05
POWER_RIDGE, TANGENT_RIDGE = 2.0, 0.6
"""In units of the features' total variance, divided by the number of trials."""


@dataclass(frozen=True, eq=False)
class Tangent:
    """`sources` (sources, channels) are spatial filters, and `whitener` centres their covariance.

    `weights` (classes, features) and `biases` (classes,) are the sum of the two classifiers.
    """

    sources: np.ndarray
    whitener: np.ndarray
    weights: np.ndarray
    biases: np.ndarray

    name: ClassVar[str] = "laplacian-tangent"
    bands_hz: ClassVar[Bands] = (MU_HZ, BETA_HZ)
    recentres: ClassVar[bool] = True
    pattern_shrinkage: ClassVar[float] = 0.02

    @classmethod
    def fit(cls, examples: Examples) -> Self:
        sources, relevance = _sources(examples)
        # The log-Euclidean mean: an artefact hardly moves it, and it needs no iteration.
        centre = _logarithms(_broadband(sources, examples.covariances)).mean(axis=0)
        values, vectors = np.linalg.eigh(centre)
        blank = cls(sources, (vectors * np.exp(-values / 2)) @ vectors.T, np.empty(0), np.empty(0))
        powers, tangents = blank._features(examples.covariances)
        prior = np.tile(relevance, len(cls.bands_hz))
        by_power, power_biases = _shrunk_lda(powers * prior, examples, POWER_RIDGE)
        by_tangent, tangent_biases = _shrunk_lda(tangents, examples, TANGENT_RIDGE)
        weights = np.hstack([by_power * prior, by_tangent])
        return replace(blank, weights=weights, biases=power_biases + tangent_biases)

    def logits(self, covariances: np.ndarray) -> np.ndarray:
        return np.concatenate(self._features(covariances), axis=1) @ self.weights.T + self.biases

    def _features(self, covariances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        powers = log_variances(self.sources, covariances)
        centred = self.whitener @ _broadband(self.sources, covariances) @ self.whitener
        rows, columns, sizes = _triangle(len(self.sources))
        return powers.reshape(len(powers), -1), _logarithms(centred)[:, rows, columns] * sizes


def _sources(examples: Examples) -> tuple[np.ndarray, np.ndarray]:
    """Filters and their prior weights. Whitening sharpens a cap that allows no Laplacian."""
    channels = examples.channels
    if not montage.allows_laplacian(channels):
        covariance = examples.covariances.mean(axis=0).sum(axis=0)
        return inverse_root(shrunk(covariance, WHITENING_SHRINKAGE)), np.ones(len(channels))
    rows = montage.nearest_rows(channels, montage.MOST_SOURCES)
    steps = montage.steps_from(channels, montage.areas_of(examples.classes)).min(axis=1)[rows]
    return montage.laplacian(channels)[rows], np.exp(-((steps / REACH) ** 2) / 2)


@cache
def _triangle(size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The distinct entries of a symmetric matrix, and the factors that keep its norm."""
    rows, columns = np.triu_indices(size)
    return rows, columns, np.where(rows == columns, 1, np.sqrt(2))


def _broadband(sources: np.ndarray, covariances: np.ndarray) -> np.ndarray:
    return np.array([shrunk(own, SHRINKAGE) for own in sources @ covariances.sum(1) @ sources.T])


def _logarithms(covariances: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(covariances)
    return (vectors * np.log(np.maximum(values, 1e-12))[:, None]) @ vectors.mT


def _shrunk_lda(
    features: np.ndarray, examples: Examples, ridge: float
) -> tuple[np.ndarray, np.ndarray]:
    """Weights and biases for equally likely classes, scaled so that the logits' spread is 1."""
    labels, recordings = examples.labels, examples.recordings
    offsets = recording_offsets(features, labels, recordings, recordings.max() + 1)
    features = features - offsets[recordings]
    means = class_means(features, labels)
    centre = means.mean(axis=0)
    noise = (features - means[labels]) / np.sqrt(len(features))
    floor = ridge * features.var(axis=0).sum() / len(np.unique(examples.trials)) + 1e-12
    # By the singular vectors, since there may be far more features than windows.
    sizes, axes = np.linalg.svd(noise, full_matrices=False)[1:]
    weights = means - centre
    weights -= (weights @ axes.T * sizes**2 / (sizes**2 + floor)) @ axes
    weights /= ((features - centre) @ weights.T).std() + 1e-12
    biases = -(weights * (means + centre)).sum(axis=1) / 2
    return weights, biases - biases.mean()
