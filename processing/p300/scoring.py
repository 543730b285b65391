"""Scores epochs from stored arrays, with numpy alone. Larger means more like a target."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_TINY = 1e-12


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
        noises = np.array([white, white - self.template])
        if_other, if_target = np.linalg.slogdet(self._usual + noises @ noises.mT).logabsdet
        return self._exponent * (if_other - if_target)

    @cached_property
    def _usual(self) -> np.ndarray:
        count, bins = self.template.shape
        return self.tail * bins * np.eye(count)

    @cached_property
    def _exponent(self) -> float:
        return float(self.tail + 1) * self.template.shape[1] / 2


@dataclass(frozen=True, eq=False)
class PowerScorer:
    """A weighted sum of the sources' `log_power`: `weights` is (sources, features)."""

    unmixing: np.ndarray
    atoms: np.ndarray
    pooling: np.ndarray
    weights: np.ndarray
    bias: np.ndarray

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        powers = log_power(self.unmixing @ epochs_uv, self.atoms, self.pooling)
        return np.tensordot(powers, self.weights) + self.bias


@dataclass(frozen=True, eq=False)
class AutoregressiveScorer:
    """A weighted sum of the sources' `autoregression`: `weights` is (sources, lags)."""

    unmixing: np.ndarray
    weights: np.ndarray
    bias: np.ndarray

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        _, lags = self.weights.shape
        coefficients = autoregression(self.unmixing @ epochs_uv, lags)
        return np.tensordot(coefficients, self.weights) + self.bias


@dataclass(frozen=True, eq=False)
class TangentScorer:
    """A weighted sum of the matrix logarithm of the whitened `prototype_covariances`."""

    unmixing: np.ndarray
    prototypes: np.ndarray
    whitener: np.ndarray
    weights: np.ndarray
    bias: np.ndarray

    def tangents(self, epochs_uv: np.ndarray) -> np.ndarray:
        covariances = prototype_covariances(self.unmixing @ epochs_uv, self.prototypes)
        values, vectors = np.linalg.eigh(self.whitener @ covariances @ self.whitener)
        return (vectors * np.log(np.maximum(values, _TINY))[:, None]) @ vectors.mT

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        return np.tensordot(self.tangents(epochs_uv), self.weights) + self.bias


Scorer = LinearScorer | TemplateScorer | PowerScorer | AutoregressiveScorer | TangentScorer
SCORERS: dict[str, type[Scorer]] = {
    "linear": LinearScorer,
    "template": TemplateScorer,
    "power": PowerScorer,
    "autoregressive": AutoregressiveScorer,
    "tangent": TangentScorer,
}
"""Model files name their scorer. What a name computes never changes: a new way takes a new name."""


def tamed(sources: np.ndarray, limit: float) -> np.ndarray:
    """Scale down each bin of (epochs, sources, bins) whose RMS over the sources passes `limit`."""
    power = np.einsum("est,est->et", sources, sources) / sources.shape[1]
    return sources * (limit / np.sqrt(np.maximum(power, limit**2)))[:, None, :]


def log_power(sources: np.ndarray, atoms: np.ndarray, pooling: np.ndarray) -> np.ndarray:
    """Power along complex `atoms` (bins, atoms), summed by `pooling` (atoms, features)."""
    return np.log(np.abs(sources @ atoms) ** 2 @ pooling + _TINY)


def autoregression(sources: np.ndarray, lags: int) -> np.ndarray:
    """The Yule-Walker coefficients (epochs, sources, lags) of (epochs, sources, bins)."""
    centred = sources - sources.mean(axis=2, keepdims=True)
    steps, bins = np.arange(lags + 1), sources.shape[2]
    products = np.stack([np.vecdot(centred[..., k:], centred[..., : bins - k]) for k in steps], -1)
    products[..., 0] = products[..., 0] * (1 + 1e-9) + _TINY
    toeplitz = products[..., np.abs(steps[1:, None] - steps[1:])]
    return np.linalg.solve(toeplitz, products[..., 1:, None])[..., 0]


def prototype_covariances(sources: np.ndarray, prototypes: np.ndarray) -> np.ndarray:
    """The covariance of each epoch stacked under `prototypes`, shrunk by the OAS rule."""
    rows = np.concatenate([np.tile(prototypes, (len(sources), 1, 1)), sources], axis=1)
    rows -= rows.mean(axis=2, keepdims=True)
    _, size, bins = rows.shape
    plain = rows @ rows.mT / bins
    level = np.trace(plain, axis1=1, axis2=2)[:, None, None] / size
    squares = np.mean(plain**2, axis=(1, 2), keepdims=True)
    spread = np.maximum((bins + 1) * (squares - level**2 / size), _TINY)
    shrinkage = np.minimum((squares + level**2) / spread, 1)
    return (1 - shrinkage) * plain + shrinkage * level * np.eye(size)
