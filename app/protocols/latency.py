"""Flashes the photodiode's patch for about 20 s."""

from dataclasses import dataclass, replace

import numpy as np

from app.protocols.protocol import TaskProtocol
from processing.markers import Marker
from stimuli.probe.commands import PATCH_FLASH, Probe

FLASHES = 26
DARK_S = (0.5, 0.6)
"""Well under two flashes a second, and uneven, so that mains hum cannot keep step with them."""
TAIL_S = 1.0
"""For the last flash's samples to arrive."""


@dataclass(frozen=True)
class Probing:
    shown: int = 0
    total: int = FLASHES


class LatencyProbe(TaskProtocol):
    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__()
        self.state = Probing()
        self._rng = rng
        self._last_s = 0.0

    def resume(self, now_s: float) -> None:
        left = max(self.state.total - self.state.shown, 0)
        self._outbox.append(Probe(tuple(self._rng.uniform(*DARK_S, left).tolist())))

    def pause(self, now_s: float) -> None:
        self._outbox.append(Probe())

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == PATCH_FLASH:
            self.state, self._last_s = replace(self.state, shown=self.state.shown + 1), now_s

    def tick(self, now_s: float) -> None:
        self.finished = self.state.shown >= self.state.total and now_s >= self._last_s + TAIL_S
