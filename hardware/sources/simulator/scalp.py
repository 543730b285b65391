"""A flat head: electrodes placed by their 10-10 names, and fields that spread over them."""

from collections.abc import Sequence

import numpy as np

from hardware.montages import RIM, position

GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class Scalp:
    """`positions` is (channels, 2). Unknown names are spread evenly, along a spiral."""

    def __init__(self, channels: Sequence[str]) -> None:
        order = np.arange(len(channels))
        radii, angles = RIM * np.sqrt(order / len(channels)), GOLDEN_ANGLE * order
        spiral = zip(radii * np.sin(angles), radii * np.cos(angles), strict=True)
        self.positions = np.array(
            [position(name) or spare for name, spare in zip(channels, spiral, strict=True)]
        )

    def field(self, around: Sequence[str], spread: float) -> np.ndarray:
        """(channels,): 1 at each of the named electrodes, and fading with distance from them."""
        centres = np.array([position(name) for name in around])
        distances = np.linalg.norm(self.positions[:, None] - centres, axis=2).min(axis=1)
        return np.exp(-0.5 * (distances / spread) ** 2)

    def mixing(self, reach: float) -> np.ndarray:
        """(channels, channels): gives unit noise a correlation of exp(-distance / reach)."""
        distances = np.linalg.norm(self.positions[:, None] - self.positions, axis=2)
        return np.linalg.cholesky(np.exp(-distances / reach) + 1e-6 * np.eye(len(distances)))
