"""The default method: a denoised template of the response, matched under heavy-tailed noise."""

from typing import Self

import numpy as np
from scipy import fft, ndimage
from sklearn.base import BaseEstimator, ClassifierMixin

from processing.p300.scoring import TemplateScorer, tamed
from processing.spatial import channel_covariance, inverse_root, shrunk

ENVELOPE_WIDTH = 0.08
SPECTRUM_WIDTH = 0.1
"""How much the response's energy is smoothed over time and over frequency, as shares of each."""


class TemplateClassifier(ClassifierMixin, BaseEstimator):
    """Tells target epochs (epochs, channels, bins) from others. Every step has a closed form.

    `sources` caps the spatial dimensions, and `limit` the RMS of a bin, in usual bins. The noise's
    covariance is shrunk by `shrinkage`. `floor` is as in `denoised`; `tail` as in the scorer.
    """

    def __init__(
        self,
        sources: int = 10,
        limit: float = 2.0,
        shrinkage: float = 0.1,
        floor: float = 0.2,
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
        sources = tamed(unmixing @ epochs, self.limit)
        background = sources[~targets].mean(axis=0)
        response = sources[targets].mean(axis=0) - background
        noise = sources - background - targets[:, None, None] * response
        whitener = inverse_root(shrunk(stationary_covariance(noise), self.shrinkage))
        template = denoised(
            (whitener @ response.ravel()).reshape(response.shape),
            1 / targets.sum() + 1 / (~targets).sum(),
            self.floor,
        )
        weights = (whitener @ template.ravel()).reshape(template.shape)
        self.filters_ = np.linalg.svd(weights, full_matrices=False)[0][:, :3].T @ unmixing
        self.scorer_ = TemplateScorer(
            unmixing, np.array(self.limit), background, whitener, template, np.array(self.tail)
        )
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(np.asarray(X, dtype=float))

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]

    def _unmixing(self, epochs: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """(sources, channels): uncorrelated sources, those richest in response if too many."""
        unmixing = _robust_whitener(epochs)
        if len(unmixing) <= self.sources:
            return unmixing
        sources = tamed(unmixing.astype(epochs.dtype) @ epochs, self.limit)
        response = sources[targets].mean(axis=0) - sources[~targets].mean(axis=0)
        directions = np.linalg.svd(ndimage.gaussian_filter1d(response, 0.7, axis=1))[0]
        kept = directions[:, : self.sources].T @ unmixing
        return _robust_whitener(kept.astype(epochs.dtype) @ epochs) @ kept


def stationary_covariance(noise: np.ndarray) -> np.ndarray:
    """Covariance of flattened (epochs, sources, bins) that depends on two bins' lag alone.

    It is block-Toeplitz, and tapers linearly with the lag (Sosulski and Tangermann 2022).
    """
    count, sources, bins = noise.shape
    flat = noise.reshape(count, -1)
    sample = (flat.T @ flat / count).reshape(sources, bins, sources, bins)
    lagged = np.stack([np.trace(sample, -lag, 1, 3) for lag in range(bins)]) / bins
    lags = np.subtract.outer(np.arange(bins), np.arange(bins))
    blocks = np.concatenate([lagged, lagged[:0:-1].mT])[lags]
    return blocks.transpose(2, 0, 3, 1).reshape(sources * bins, -1)


def denoised(average: np.ndarray, variance: float, floor: float) -> np.ndarray:
    """The Wiener estimate of a (sources, bins) response, seen in white noise of `variance`.

    A short calibration's average is largely noise. A true response keeps to few sources, moments
    and frequencies, so the prior is read off where the average exceeds its noise, and no waveform
    is assumed. `floor` leaves every source, moment and frequency some chance.
    """
    bins = average.shape[1]
    directions, strengths, _ = np.linalg.svd(average, full_matrices=False)
    courses = directions.T @ average
    noise_energy = variance * bins
    energies = np.maximum(strengths**2 - noise_energy, 0) + floor * noise_energy
    reliabilities = energies / (energies + noise_energy)

    def profile(values: np.ndarray, width: float) -> np.ndarray:
        excess = ndimage.gaussian_filter1d(reliabilities @ (values**2 - variance), width * bins)
        excess = np.maximum(excess, 1e-9 * variance)
        return excess / excess.mean() + floor

    cosines = fft.dct(np.eye(bins), norm="ortho", axis=0)
    envelope = np.sqrt(profile(courses, ENVELOPE_WIDTH))
    spectrum = profile(courses @ cosines.T, SPECTRUM_WIDTH)
    prior = np.outer(envelope, envelope) * (cosines.T * spectrum @ cosines)
    shares, shapes = np.linalg.eigh(prior / np.trace(prior))
    expected = np.outer(energies, shares)
    return directions @ (courses @ shapes * expected / (expected + variance)) @ shapes.T


def _robust_whitener(epochs: np.ndarray) -> np.ndarray:
    """Decorrelates the channels, so that a usual bin has an RMS of one."""
    # A few hundred epochs settle a spatial covariance, and neighbours overlap anyway.
    epochs = epochs[:: max(1, len(epochs) // 400)].astype(float)
    scales = np.sqrt(np.median(np.mean(epochs**2, axis=2), axis=0))
    gains = 1 / np.where(scales > 0, scales, np.inf)
    covariance = channel_covariance(tamed(gains[:, None] * epochs, 2.0))
    whitener = inverse_root(shrunk(covariance, 0.05)) * gains
    return whitener / (np.sqrt(np.median(np.mean((whitener @ epochs) ** 2, axis=1))) or 1.0)
