"""The slow cortical potential that goes with a cued flexion of the right arm."""

import numpy as np

from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker

MOTOR_CHANNELS = ("Fz", "FCz", "C3", "Cz", "C4", "Pz")
WAVES = {
    "slow": ((-14.0, 1.05, 1.7), (3.0, 2.3, 1.0)),
    "fast": ((-17.0, 0.55, 0.6), (8.0, 1.05, 0.6)),
}
"""A negativity and its rebound: raised cosines, each as peak (µV), latency (s) and length (s)."""
JITTER_S = 0.05
SIZE_SPREAD = 0.2
LONGEST_S = 3.0


class Movement:
    """A fast movement's negativity is brief and rebounds sharply; a slow one's is drawn out."""

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        strength = subject.strength * subject.movement_strength
        self._field = strength * scalp.field(("C1",), 0.35)
        self._generator = generator
        self._under_way: list[tuple[float, float, str]] = []

    def see(self, marker: Marker) -> None:
        if marker.kind == "imagery" and marker.value in WAVES:
            late, large = self._generator.standard_normal(2).clip(-2.5, 2.5)
            onset_s, size = marker.time_s + JITTER_S * late, np.exp(SIZE_SPREAD * large)
            self._under_way.append((onset_s, size, marker.value))

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        for onset_s, size, speed in self._under_way:
            for peak_uv, latency_s, length_s in WAVES[speed]:
                phase = ((times_s - onset_s - latency_s) / length_s).clip(-0.5, 0.5)
                course_uv = size * peak_uv * (1 + np.cos(2 * np.pi * phase)) / 2
                samples_uv += np.outer(self._field, course_uv)
        self._under_way = [own for own in self._under_way if own[0] + LONGEST_S > times_s[-1]]
