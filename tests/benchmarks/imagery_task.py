"""Training with the feedback bar, beside a simulated subject whose rhythms do not respond."""

import tempfile
from pathlib import Path

import numpy as np

from app.session import imagery
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.sources.simulator.motor import SENSORIMOTOR_CHANNELS
from tests.app.session.virtual import connect, settle
from tests.benchmarks.figure import Figure

CLASSES = ("left", "right", "feet")
TRIALS = 48


def measure() -> list[Figure]:
    usual, unresponsive = _training(1.0), _training(0.0)
    words = "{accuracy:.0%}, {bits_per_minute:.1f} bits/min"
    return [
        Figure(
            f"Imagery training, {TRIALS} trials of three classes (simulated)",
            words.format(**usual),
            "no response: " + words.format(**unresponsive),
            "85% or more, and under 50% with no response",
            usual["accuracy"] >= 0.85 and unresponsive["accuracy"] < 0.5,
        )
    ]


def _training(strength: float) -> dict[str, float]:
    settings, rng = Settings().changed("imagery.training_trials", TRIALS), np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        visit = Visit(virtual_rig(VirtualClock()), Path(folder), settings)
        try:
            connect(visit, strength=strength, channels=SENSORIMOTOR_CHANNELS)
            imagery.calibrate(visit, rng, CLASSES)
            settle(visit)
            imagery.practise(visit, rng)
            settle(visit)
            return visit.run.task.protocol.figures()
        finally:
            visit.close()
