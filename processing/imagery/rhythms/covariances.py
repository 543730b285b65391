"""Turns a signal into the band covariances of a window that slides by 0.1 s."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.filters import CausalFilter, band_pass
from processing.gaps import longest_step_s, present_samples

STEP_S = 0.1
ORDER = 5
LOWEST_RATE_HZ = 64.0
MU_HZ, BETA_HZ = (8.0, 13.0), (13.0, 30.0)

Bands = Sequence[tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Window:
    """`covariances` (bands, channels, channels) in µV²; None while it fills, as after a gap."""

    end_s: float
    covariances: np.ndarray | None


class CovarianceStream:
    """Power does not depend on the sampling rate, so a model fits every amplifier."""

    def __init__(self, bands_hz: Bands, window_s: float, rate_hz: float) -> None:
        if rate_hz < LOWEST_RATE_HZ:
            raise DataError(
                tr(
                    "A signal at {rate:g} Hz is too slow to show the motor rhythms. "
                    "Record at 128 Hz or more.",
                    rate=rate_hz,
                )
            )
        self._filters = [CausalFilter(band_pass(*band, rate_hz, ORDER)) for band in bands_hz]
        self._rate_hz = rate_hz
        self._length = round(window_s / STEP_S)
        self._ring = np.empty(0)
        self._waiting: list[np.ndarray] = []
        self._last_s = -math.inf
        self._received = self._steps = 0

    def feed(self, samples_uv: np.ndarray, times_s: np.ndarray) -> Iterator[Window]:
        """Add (channels, n) samples. The windows must all be taken before more are fed."""
        samples_uv, times_s = present_samples(samples_uv, times_s)
        if not times_s.size:
            return
        steps_s = times_s - np.concatenate([[self._last_s], times_s[:-1]])
        self._last_s = times_s[-1]
        gaps = (steps_s > longest_step_s(self._rate_hz)).nonzero()[0].tolist()
        for number, (start, stop) in enumerate(pairwise([0, *gaps, times_s.size])):
            if number:
                self._restart()
            yield from self._windows(samples_uv[:, start:stop], times_s[start:stop])

    def _restart(self) -> None:
        for own in self._filters:
            own.reset()
        self._waiting, self._received, self._steps = [], 0, 0

    def _boundary(self, step: int) -> int:
        return round(step * STEP_S * self._rate_hz)

    def _windows(self, samples_uv: np.ndarray, times_s: np.ndarray) -> Iterator[Window]:
        first = self._received
        self._received += times_s.size
        self._waiting.append(samples_uv)
        steps = self._steps
        while self._boundary(steps + 1) <= self._received:
            steps += 1
        if steps == self._steps:
            return
        edges = [self._boundary(step) for step in range(self._steps, steps + 1)]
        raw_uv, used = np.concatenate(self._waiting, axis=1), edges[-1] - edges[0]
        self._waiting = [raw_uv[:, used:]]
        filtered_uv = np.array([own(raw_uv[:, :used]) for own in self._filters])
        if not self._ring.size:
            self._ring = np.empty((self._length, len(self._filters), len(raw_uv), len(raw_uv)))
        for start, stop in pairwise(edges):
            block_uv = filtered_uv[:, :, start - edges[0] : stop - edges[0]]
            self._ring[self._steps % self._length] = block_uv @ block_uv.mT / (stop - start)
            self._steps += 1
            yield Window(
                float(times_s[stop - 1 - first]) + 1 / self._rate_hz,
                self._ring.sum(axis=0) / self._length if self._steps >= self._length else None,
            )
