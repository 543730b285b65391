"""Keeps a flat or wild electrode from speaking for any class."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from processing.channels import FLAT_RATIO, LOUD_RATIO
from processing.spatial import shrunk

_RIDGE = 1e-4


def amplitudes_uv(covariances: np.ndarray) -> np.ndarray:
    """(..., bands, channels, channels) to (..., channels)."""
    return np.sqrt(covariances.diagonal(axis1=-2, axis2=-1).sum(axis=-2))


@dataclass(frozen=True, eq=False)
class Repair:
    """`usual` (bands, channels, channels) is the covariance of the calibration's calm windows."""

    usual: np.ndarray

    @classmethod
    def learn(cls, covariances: np.ndarray) -> "Repair":
        sizes_uv = amplitudes_uv(covariances)
        loudness = (sizes_uv / np.median(sizes_uv, axis=0)).max(axis=1)
        return cls(covariances[loudness <= np.percentile(loudness, 70)].mean(axis=0))

    @cached_property
    def _usual_uv(self) -> np.ndarray:
        return amplitudes_uv(self.usual)

    def __call__(self, covariances: np.ndarray) -> np.ndarray | None:
        """A bad channel becomes what the others predict, plus its usual power of its own.

        None if most channels are bad.
        """
        ratios = amplitudes_uv(covariances) / self._usual_uv
        good = (ratios > FLAT_RATIO) & (ratios < LOUD_RATIO)
        if good.all():
            return covariances
        if 2 * good.sum() < len(good):
            return None
        known = np.array([shrunk(own[good][:, good], _RIDGE) for own in self.usual])
        mixing = np.linalg.solve(known, self.usual[:, good]).mT
        change = (covariances - self.usual)[:, good][:, :, good]
        return self.usual + mixing @ change @ mixing.mT
