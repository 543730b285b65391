"""A light sensor taped to the screen's patch."""

from collections import deque

import numpy as np

from processing.markers import Marker

CHANNEL = "Photodiode"
DARK, BRIGHT, NOISE = 100.0, 900.0, 5.0
TRANSPORT_S = 0.1
"""Samples are held back this long, because light can come sooner than the news of its marker."""


class Photodiode:
    """Is half lit `delay_s` after each `patch/` marker, and stays lit for the marker's duration."""

    def __init__(self, delay_s: float, rate_hz: float, generator: np.random.Generator) -> None:
        self._delay_s, self._generator = delay_s, generator
        self._edge_s = 2 / rate_hz  # As an amplifier's anti-alias filter would blur it.
        self._lights: deque[Marker] = deque()

    def see(self, marker: Marker) -> None:
        if marker.kind == "patch":
            self._lights.append(marker.shifted(self._delay_s))

    def sense(self, times_s: np.ndarray) -> np.ndarray:
        """(n,) readings. `times_s` go on from the last call."""
        lit = np.zeros(times_s.size)
        for light in self._lights:
            inside_s = light.duration_s / 2 - np.abs(times_s - light.time_s - light.duration_s / 2)
            lit = np.maximum(lit, np.clip(0.5 + inside_s / self._edge_s, 0, 1))
        while self._lights and times_s[-1] > (
            self._lights[0].time_s + self._lights[0].duration_s + self._edge_s
        ):
            self._lights.popleft()
        return DARK + (BRIGHT - DARK) * lit + NOISE * self._generator.standard_normal(lit.size)
