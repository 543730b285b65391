"""Scores epochs from stored arrays, with numpy alone. Larger means more like a target."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class LinearScorer:
    """A weighted sum of an epoch: `weights` is (channels, bins)."""

    weights: np.ndarray
    bias: np.ndarray

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        return epochs_uv.reshape(len(epochs_uv), -1) @ self.weights.ravel() + self.bias


@dataclass(frozen=True, eq=False)
class BlendScorer:
    """A linear score of the waveform plus one of its covariance with the average responses.

    `whitener` (sources, channels) gives sources, whose loud bins `tamed` scales down to `limit`.
    `weights` (sources, bins) scores them. `filters` (components, sources), `prototypes`
    (rows, bins), `reference` and `tangent_weights` (both square) are as in `tangent_matrices`.
    """

    whitener: np.ndarray
    limit: np.ndarray
    weights: np.ndarray
    filters: np.ndarray
    prototypes: np.ndarray
    ridge: np.ndarray
    reference: np.ndarray
    tangent_weights: np.ndarray
    bias: np.ndarray

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        sources = tamed(self.whitener @ epochs_uv, float(self.limit))
        covariances = response_covariances(
            self.filters @ sources, self.prototypes, float(self.ridge)
        )
        tangents = tangent_matrices(covariances, self.reference)
        return (
            sources.reshape(len(sources), -1) @ self.weights.ravel()
            + tangents.reshape(len(sources), -1) @ self.tangent_weights.ravel()
            + self.bias
        )


Scorer = LinearScorer | BlendScorer
SCORERS: dict[str, type[Scorer]] = {"linear": LinearScorer, "blend": BlendScorer}
"""Model files name their scorer. What a name computes never changes: a new way takes a new name."""


def tamed(sources: np.ndarray, limit: float) -> np.ndarray:
    """Scale down each bin of (epochs, sources, bins) whose RMS over the sources passes `limit`."""
    power = np.einsum("est,est->et", sources, sources) / sources.shape[1]
    return sources * (limit / np.sqrt(np.maximum(power, limit**2)))[:, None, :]


def response_covariances(
    components: np.ndarray, prototypes: np.ndarray, ridge: float
) -> np.ndarray:
    """Covariance of each of (epochs, components, bins), stacked under the average responses."""
    above = np.broadcast_to(prototypes, (len(components), *prototypes.shape))
    stacked = np.concatenate([above, components], axis=1)
    return stacked @ stacked.mT / stacked.shape[2] + ridge * np.eye(stacked.shape[1])


def tangent_matrices(covariances: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """log(R C R) for each covariance C, where R is the inverse square root of their mean."""
    values, vectors = np.linalg.eigh(reference @ covariances @ reference)
    return (vectors * np.log(values)[:, None, :]) @ vectors.mT
