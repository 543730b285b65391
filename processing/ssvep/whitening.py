"""Whitens the EEG in space and time against its own recent background."""

import numpy as np

from processing.spatial import inverse_root
from processing.ssvep.blocks import BLOCK, RATE_HZ, Block, phasors

ORDER = 8
STRETCH = int(RATE_HZ)
"""The background is learned anew from every stretch of this many samples."""
MEMORY = 30
PRIOR = 8
"""In stretches: how long the background is remembered, and what calibration's counts for."""
RIDGE = 1e-4
LOUD = 4.0
"""A stretch louder than this many times the background is scaled down before it is learned."""
ALPHA_HZ = (8.0, 12.0)
"""Sinusoids in this band stay in the background: without them, alpha would pass for flicker."""
_LAGS = ORDER - np.arange(ORDER + 1)[:, None] + np.arange(BLOCK)


class Whitener:
    """Gives the errors of a vector autoregression, scaled to unit variance in every direction.

    The flicker's own sinusoids are taken out before the background is learned, so a long gaze does
    not become background. `background` holds the second moments of the lagged channels.
    """

    def __init__(self, lines_hz: np.ndarray, background: np.ndarray | None = None) -> None:
        waves = phasors(
            np.unique(lines_hz[(lines_hz < ALPHA_HZ[0]) | (lines_hz > ALPHA_HZ[1])]), STRETCH
        ).view(float)
        self._lines = np.linalg.qr(waves)[0]
        self.background = background
        self._weight = 0.0 if background is None else PRIOR
        self._filter = None if background is None else _error_filter(background)
        self._stretch: list[np.ndarray] = []
        self._past = np.empty((0, ORDER))

    def __call__(self, block: Block) -> np.ndarray:
        errors = self._filter
        lagged = self.observe(block)
        if errors is None:
            return np.zeros_like(block.samples_uv)
        white = errors @ lagged
        # A loud block is an artefact, and must count for less.
        return white / max(1.0, float(np.vdot(white, white)) / white.size)

    def observe(self, block: Block) -> np.ndarray:
        """Learn from a block, and return it as (lags × channels, BLOCK)."""
        if block.fresh:
            self._past, self._stretch = np.zeros((len(block.samples_uv), ORDER)), []
        joined = np.concatenate([self._past, block.samples_uv], axis=1)
        self._past = joined[:, -ORDER:]
        lagged = joined[:, _LAGS].transpose(1, 0, 2).reshape(-1, BLOCK)
        self._stretch.append(lagged)
        if len(self._stretch) * BLOCK == STRETCH:
            self._learn(np.hstack(self._stretch))
            self._stretch = []
        return lagged

    def _learn(self, lagged: np.ndarray) -> None:
        lagged = lagged - (lagged @ self._lines) @ self._lines.T
        moments = lagged @ lagged.T / (STRETCH - self._lines.shape[1])
        if moments.trace() < 1e-12:
            return
        if self.background is None or self._filter is None:
            self.background = moments
        elif self._weight >= PRIOR:
            moments /= max(1.0, np.square(self._filter @ lagged).mean() / LOUD)
        self._weight = min(self._weight + 1, MEMORY)
        self.background = self.background + (moments - self.background) / self._weight
        self._filter = _error_filter(self.background)


def _error_filter(background: np.ndarray) -> np.ndarray:
    """(channels, channels × lags)."""
    count = len(background) // (ORDER + 1)
    powers = background.diagonal()
    moments = background + np.diag(RIDGE * (powers + np.median(powers)) + 1e-18)
    prediction = np.linalg.solve(moments[count:, count:], moments[count:, :count]).T
    errors = moments[:count, :count] - prediction @ moments[count:, :count]
    return inverse_root(errors) @ np.hstack([np.eye(count), -prediction])
