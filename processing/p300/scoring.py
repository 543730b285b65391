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
class TemplateScorer:
    """The log likelihood ratio of an epoch with and without `template`, in matrix-t noise.

    `unmixing` (sources, channels) gives sources, whose loud bins are scaled down to `limit`. Less
    their `background` (sources, bins) and flattened, `whitener` makes their noise white. The
    matrix-t lets each epoch have a spatial covariance of its own, so a direction that is loud just
    now, as in a blink, counts less. The usual covariance weighs as much as `tail` epochs.
    """

    unmixing: np.ndarray
    limit: np.ndarray
    background: np.ndarray
    whitener: np.ndarray
    template: np.ndarray
    tail: np.ndarray

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        sources = tamed(self.unmixing @ epochs_uv, float(self.limit)) - self.background
        white = (sources.reshape(len(sources), -1) @ self.whitener).reshape(sources.shape)
        noises = np.stack([white, white - self.template])
        count, bins = self.template.shape
        if_other, if_target = np.linalg.slogdet(
            self.tail * bins * np.eye(count) + noises @ noises.mT
        ).logabsdet
        return (self.tail + 1) * bins / 2 * (if_other - if_target)


Scorer = LinearScorer | TemplateScorer
SCORERS: dict[str, type[Scorer]] = {"linear": LinearScorer, "template": TemplateScorer}
"""Model files name their scorer. What a name computes never changes: a new way takes a new name."""


def tamed(sources: np.ndarray, limit: float) -> np.ndarray:
    """Scale down each bin of (epochs, sources, bins) whose RMS over the sources passes `limit`."""
    power = np.einsum("est,est->et", sources, sources) / sources.shape[1]
    return sources * (limit / np.sqrt(np.maximum(power, limit**2)))[:, None, :]
