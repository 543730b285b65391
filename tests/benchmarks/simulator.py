"""How hard the simulated subject is to decode, and how fast it runs."""

import time

import numpy as np

from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from tests.benchmarks.figure import Figure
from tests.hardware.sources.simulator.spelling import lda_auc, schedule


def _ten_minutes_s():
    waiting = schedule("THE_QUICK_BROWN_F", 15)[0][::-1]
    clock = VirtualClock()
    source = SimulatedSource(clock=clock)
    source.open()
    start_s = time.process_time()
    while clock() < 600:
        clock.advance(0.05)
        while waiting and waiting[-1].time_s <= clock():
            source.see([waiting.pop()])
        source.read(0)
    return time.process_time() - start_s


def measure() -> list[Figure]:
    usual, none = (
        float(np.mean([lda_auc(Subject(strength, seed=seed)) for seed in range(5)]))
        for strength in (1.0, 0.0)
    )
    return [
        Figure(
            "Shrinkage LDA's single-flash AUC at strength 1 (simulated)",
            f"{usual:.3f}",
            f"{none:.3f} at strength 0",
            "0.86 to 0.90",
            0.86 <= usual <= 0.90,
        ),
        Figure("Simulating 10 minutes in steps of 50 ms", f"{_ten_minutes_s():.1f} s of CPU"),
    ]
