"""Simulated motor imagery, from a list of what is imagined and for how long."""

from functools import cache

import numpy as np

from hardware.clock import VirtualClock
from hardware.sources.simulator.motor import SENSORIMOTOR_CHANNELS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.imagery import offline
from processing.markers import Marker
from processing.paradigms import Options
from processing.recording import Recording

HANDS = ("left", "right")


@cache
def imagined(plan, seed=1, pause_s=1.5, **subject):
    """`plan` is pairs of a class and its seconds."""
    clock = VirtualClock()
    worn = {"channels": SENSORIMOTOR_CHANNELS, "rate_hz": 128.0} | subject
    source = SimulatedSource(Subject(seed=seed, **worn), clock)
    info, chunks, markers = source.open(), [], []
    for name, duration_s in plan:
        markers.append(Marker(clock() + pause_s, f"imagery/{name}", duration_s))
        source.see(markers[-1:])
        clock.advance(pause_s + duration_s + 0.5)
        chunks.append(source.read(0))
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    return Recording(info, samples_uv, np.hstack([own.times_s for own in chunks]), tuple(markers))


def cued(classes=HANDS, trials=8, seed=1, **subject):
    order = np.random.default_rng(seed).permutation(classes * trials)
    return imagined(tuple((str(name), 4.0) for name in order), seed, **subject)


@cache
def trained(method="default", classes=HANDS, window_s=None):
    return offline.calibrate([cued(classes, 10)], Options(method, window_s=window_s))
