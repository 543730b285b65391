"""All that the default method needs to know of its training epochs, in sums that add up."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import fft, ndimage

from processing.p300.scoring import TemplateScorer
from processing.spatial import inverse_root, shrunk

LIMIT = 2.0
SHRINKAGE = 0.1
FLOOR = 0.2
ENVELOPE_WIDTH = 0.08
SPECTRUM_WIDTH = 0.1
"""How much the response's energy is smoothed over time and over frequency, as shares of each."""


@dataclass(frozen=True, eq=False)
class Moments:
    """`counts` (2,) and `sums` (2, sources, bins) of other, then target epochs.

    `products` (bins, sources, sources) are the `lagged_products` of both kinds together.
    """

    counts: np.ndarray
    sums: np.ndarray
    products: np.ndarray

    @classmethod
    def of(cls, sources: np.ndarray, targets: np.ndarray) -> "Moments":
        kinds = (~targets, targets)
        return cls(
            np.array([own.sum() for own in kinds], dtype=float),
            np.stack([sources[own].sum(axis=0) for own in kinds]),
            lagged_products(sources),
        )

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(
            self.counts + other.counts, self.sums + other.sums, self.products + other.products
        )

    def at_most(self, count: float) -> "Moments":
        """The same averages, weighing no more than `count` epochs."""
        share = min(1.0, count / self.counts.sum())
        return Moments(share * self.counts, share * self.sums, share * self.products)

    def scorer(
        self,
        unmixing: np.ndarray,
        limit: np.ndarray,
        tail: np.ndarray,
        shrinkage: float = SHRINKAGE,
        floor: float = FLOOR,
    ) -> TemplateScorer:
        background, target = self.sums / self.counts[:, None, None]
        explained = lagged_products(self.sums / np.sqrt(self.counts)[:, None, None])
        covariance = block_toeplitz((self.products - explained) / self.counts.sum())
        whitener = inverse_root(shrunk(covariance, shrinkage))
        response = (whitener @ (target - background).ravel()).reshape(target.shape)
        template = denoised(response, float((1 / self.counts).sum()), floor)
        return TemplateScorer(unmixing, limit, background, whitener, template, tail)


def lagged_products(epochs: np.ndarray) -> np.ndarray:
    """(lags, sources, sources): products summed over (epochs, sources, bins), divided by bins."""
    count, sources, bins = epochs.shape
    flat = epochs.reshape(count, -1)
    products = (flat.T @ flat).reshape(sources, bins, sources, bins)
    return np.stack([np.trace(products, -lag, 1, 3) for lag in range(bins)]) / bins


def block_toeplitz(lagged: np.ndarray) -> np.ndarray:
    bins, sources, _ = lagged.shape
    lags = np.subtract.outer(np.arange(bins), np.arange(bins))
    blocks = np.concatenate([lagged, lagged[:0:-1].mT])[lags]
    return blocks.transpose(2, 0, 3, 1).reshape(sources * bins, -1)


def stationary_covariance(noise: np.ndarray) -> np.ndarray:
    """Covariance of flattened (epochs, sources, bins) that depends on two bins' lag alone.

    It is block-Toeplitz, and tapers linearly with the lag (Sosulski and Tangermann 2022).
    """
    return block_toeplitz(lagged_products(noise) / len(noise))


def denoised(average: np.ndarray, variance: float | np.ndarray, floor: float) -> np.ndarray:
    """The Wiener estimate of a (sources, bins) response, seen in white noise of `variance`.

    A short calibration's average is largely noise. A true response keeps to few sources, moments
    and frequencies, so the prior is read off where the average exceeds its noise, and no waveform
    is assumed. `floor` leaves every source, moment and frequency some chance. Several averages may
    be stacked, each with its variance.
    """
    bins, noise = average.shape[-1], np.asarray(variance)[..., None, None]
    directions, strengths, _ = np.linalg.svd(average, full_matrices=False)
    courses = directions.mT @ average
    noise_energy = noise * bins
    energies = np.maximum(strengths[..., None] ** 2 - noise_energy, 0) + floor * noise_energy
    reliabilities = energies / (energies + noise_energy)

    def profile(values: np.ndarray, width: float) -> np.ndarray:
        """A row (..., 1, bins)."""
        excess = reliabilities.mT @ (values**2 - noise) @ _smoothing(bins, width)
        excess = np.maximum(excess, 1e-9 * noise)
        return excess / excess.mean(axis=-1, keepdims=True) + floor

    cosines = _cosines(bins)
    envelope = np.sqrt(profile(courses, ENVELOPE_WIDTH))
    spectrum = profile(courses @ cosines.T, SPECTRUM_WIDTH)
    prior = envelope.mT * envelope * (cosines.T * spectrum @ cosines)
    shares, shapes = np.linalg.eigh(prior / np.linalg.trace(prior)[..., None, None])
    expected = energies * shares[..., None, :]
    return directions @ (courses @ shapes * expected / (expected + noise)) @ shapes.mT


@cache
def _cosines(bins: int) -> np.ndarray:
    return fft.dct(np.eye(bins), norm="ortho", axis=0)


@cache
def _smoothing(bins: int, width: float) -> np.ndarray:
    return ndimage.gaussian_filter1d(np.eye(bins), width * bins, axis=1)
