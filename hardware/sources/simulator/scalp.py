"""A flat head: electrodes placed by their 10-10 names, and fields that spread over them.

Cz is the origin, the nose is at y = 1 and the right ear at x = 1.
"""

import re
from collections.abc import Sequence

import numpy as np

RIM = 0.8
"""The radius of the ring through Fpz, T7, Oz and T8."""
ROWS = {"FP": 4, "AF": 3, "F": 2, "FC": 1, "FT": 1, "C": 0, "T": 0, "CP": -1, "TP": -1}
ROWS |= {"P": -2, "PO": -3, "O": -4, "I": -5}
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def _position(name: str) -> tuple[float, float] | None:
    parts = re.fullmatch(r"([A-Z]+?)(Z|10|[1-9])", name.upper())
    if parts is None or parts[1] not in ROWS:
        return None
    row = ROWS[parts[1]]
    midline_y = RIM * row / 4
    if parts[2] == "Z":
        return 0.0, midline_y
    number = int(parts[2])
    # Each row runs from the midline to the rim, which it meets 18° on from the row before.
    outward = 1.0 if abs(row) >= 4 else (number + 1) // 2 / 4
    radius, angle = max(RIM, abs(midline_y)), np.radians(18 * np.clip(row, -4, 4))
    side = -1 if number % 2 else 1
    return (
        side * outward * radius * np.cos(angle),
        midline_y + outward * (radius * np.sin(angle) - midline_y),
    )


class Scalp:
    """`positions` is (channels, 2). Unknown names are spread evenly, along a spiral."""

    def __init__(self, channels: Sequence[str]) -> None:
        order = np.arange(len(channels))
        radii, angles = RIM * np.sqrt(order / len(channels)), GOLDEN_ANGLE * order
        spiral = zip(radii * np.sin(angles), radii * np.cos(angles), strict=True)
        self.positions = np.array(
            [_position(name) or spare for name, spare in zip(channels, spiral, strict=True)]
        )

    def field(self, around: Sequence[str], spread: float) -> np.ndarray:
        """(channels,): 1 at each of the named electrodes, and fading with distance from them."""
        centres = np.array([_position(name) for name in around])
        distances = np.linalg.norm(self.positions[:, None] - centres, axis=2).min(axis=1)
        return np.exp(-0.5 * (distances / spread) ** 2)

    def mixing(self, reach: float) -> np.ndarray:
        """(channels, channels): gives unit noise a correlation of exp(-distance / reach)."""
        distances = np.linalg.norm(self.positions[:, None] - self.positions, axis=2)
        return np.linalg.cholesky(np.exp(-distances / reach) + 1e-6 * np.eye(len(distances)))
