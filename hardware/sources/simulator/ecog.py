"""A simulated grid on the hand's motor cortex, and a glove that measures the fingers.

Its effects are those known from real grids, but their
sizes are invented: it shows that the software works, not how well a patient would be decoded.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import floor
from threading import Lock

import numpy as np

from assets.translations import tr
from hardware.clock import Clock, now_s
from hardware.sources.simulator.background import ColouredNoise, Reserve, pink_sections
from hardware.sources.simulator.source import PACKET_S
from hardware.sources.source import Source
from processing.filters import band_pass
from processing.markers import TRIAL_ABORT, Marker
from processing.recording import Chunk, SignalInfo

RATE_HZ = 1000
ROWS, COLUMNS = 4, 8
GRID = tuple(f"G{number}" for number in range(1, ROWS * COLUMNS + 1))
GLOVE = ("Thumb", "Index", "Middle", "Ring", "Little")
LEAD_S = 0.12
"""How long the cortex is active before the finger moves."""
_USUAL_CUE_S = 2.5
_GAMMA_RISE, _BETA_FALL, _SLOW_UV = 1.7, 0.7, -15.0
_MAINS_HZ, _MAINS_UV = 50.0, 8.0
_COUPLING = np.eye(5) + np.diag([0.03, 0.12, 0.2, 0.25], 1) + np.diag([0.03, 0.1, 0.2, 0.25], -1)
"""Tendons drag a finger's neighbours along."""


@dataclass(frozen=True)
class _Flexing:
    """One finger bends and straightens, again and again."""

    finger: int
    start_s: float
    end_s: float
    period_s: float
    depth: float

    def at(self, times_s: np.ndarray) -> np.ndarray:
        bent = np.sin(np.pi * (times_s - self.start_s) / self.period_s) ** 2
        return self.depth * bent * ((self.start_s < times_s) & (times_s < self.end_s))


class SimulatedEcog(Source):
    """Flexes the finger that a `fingers/NAME` marker cues. At strength 0 only the glove shows it.

    The samples depend on the seed and on what was seen, not on how they are read.
    """

    def __init__(self, strength: float = 1.0, seed: int = 0, clock: Clock = now_s) -> None:
        self._strength, self._clock = strength, clock
        self._noise, self._manner = np.random.default_rng(seed).spawn(2)
        count = len(GRID)
        self._pink = ColouredNoise(pink_sections(RATE_HZ), count + 1, 3.0, 10.0, RATE_HZ)
        self._beta = ColouredNoise(band_pass(14, 28, RATE_HZ, 2), count, 4.0, 20.0, RATE_HZ)
        self._gamma = ColouredNoise(band_pass(65, 180, RATE_HZ, 2), count, 0.8, 110.0, RATE_HZ)
        self._mains_uv = _MAINS_UV * self._noise.uniform(0.5, 1.5, (count, 1))
        places = np.array([divmod(number, COLUMNS) for number in range(count)])
        centres = np.column_stack([np.linspace(1.1, 1.9, 5), np.linspace(1.5, 5.5, 5)])
        distances = np.linalg.norm(places[:, None] - centres, axis=2)
        self._near, self._wide = (np.exp(-0.5 * (distances / reach) ** 2) for reach in (0.9, 2.5))
        self._reserve = Reserve(3 * count + len(GLOVE) + 1, self._next_second)
        self._flexings: list[_Flexing] = []
        self._lock = Lock()
        self._start_s, self._given = clock(), 0

    def open(self) -> SignalInfo:
        self._start_s, self._given = self._clock(), 0
        return SignalInfo((*GRID, *GLOVE), float(RATE_HZ), GLOVE, tr("Simulated ECoG"))

    def read(self, timeout_s: float) -> Chunk:
        if timeout_s > 0:
            time.sleep(min(timeout_s, PACKET_S))
        due = floor((self._clock() - self._start_s) * RATE_HZ) + 1
        if due <= self._given:
            return Chunk.of_markers(len(GRID) + len(GLOVE))
        elapsed_s, self._given = np.arange(self._given, due) / RATE_HZ, due
        times_s = self._start_s + elapsed_s
        with self._lock:
            effort = self._strength * self._flexion(times_s + LEAD_S)
            glove = _COUPLING @ self._flexion(times_s)
            self._flexings = [own for own in self._flexings if own.end_s > times_s[-1]]
        noise, rows = self._reserve.take(times_s.size), 3 * len(GRID)
        pink_uv, beta_uv, gamma_uv = noise[:rows].reshape(3, len(GRID), -1)
        reference_uv, jitter = noise[rows], noise[rows + 1 :]
        local = self._near @ effort
        grid_uv = (
            pink_uv
            + reference_uv
            + beta_uv * np.exp(-_BETA_FALL * self._wide @ effort)
            + gamma_uv * (1 + _GAMMA_RISE * local)
            + _SLOW_UV * local
            + self._mains_uv * np.sin(2 * np.pi * _MAINS_HZ * elapsed_s)
        )
        return Chunk(np.vstack([grid_uv, glove + jitter]).astype(np.float32), times_s)

    def see(self, markers: Sequence[Marker]) -> None:
        with self._lock:
            for marker in markers:
                if marker.kind == "fingers" and marker.value.title() in GLOVE:
                    self._flexings.append(self._obey(marker))
                elif marker.text == TRIAL_ABORT:
                    self._flexings = [_cut(own, marker.time_s) for own in self._flexings]

    def _obey(self, cue: Marker) -> _Flexing:
        reaction_s, period_s, depth = self._manner.uniform((0.3, 0.9, 0.6), (0.55, 1.4, 1.0))
        bends = max(1, round((cue.duration_s or _USUAL_CUE_S) / period_s))
        start_s, finger = cue.time_s + reaction_s, GLOVE.index(cue.value.title())
        return _Flexing(finger, start_s, start_s + bends * period_s, period_s, depth)

    def _flexion(self, times_s: np.ndarray) -> np.ndarray:
        """(fingers, n), from 0 for straight to 1 for bent."""
        flexion = np.zeros((len(GLOVE), times_s.size))
        for own in self._flexings:
            flexion[own.finger] += own.at(times_s)
        return flexion

    def _next_second(self) -> np.ndarray:
        """Every kind of noise."""
        pink, beta, gamma = (
            own.draw(RATE_HZ, self._noise) for own in (self._pink, self._beta, self._gamma)
        )
        jitter = self._noise.normal(0, 0.003, (len(GLOVE), RATE_HZ))
        return np.vstack([pink[1:], beta, gamma, pink[:1], jitter])


def _cut(flexing: _Flexing, time_s: float) -> _Flexing:
    """The bend under way is the last."""
    bends = np.ceil((time_s + 2 * LEAD_S - flexing.start_s) / flexing.period_s)
    return replace(flexing, end_s=min(flexing.end_s, flexing.start_s + bends * flexing.period_s))
