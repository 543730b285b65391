"""Cued imagery from the simulated subject, without the cost of a session."""

import numpy as np

from app.protocols.imagery.schedule import shuffled_cues
from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from processing.markers import Marker
from processing.recording import Recording


def cued_recording(subject, classes, trials):
    clock = VirtualClock()
    source = SimulatedSource(subject, clock)
    info, chunks, markers = source.open(), [], []
    for cue in shuffled_cues(classes, trials, 4.0, np.random.default_rng(subject.seed)):
        markers.append(Marker(clock() + cue.wait_s, f"imagery/{cue.label}", cue.duration_s))
        source.see(markers[-1:])
        clock.advance(cue.wait_s + cue.duration_s + 0.5)
        chunks.append(source.read(0))
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    return Recording(info, samples_uv, np.hstack([own.times_s for own in chunks]), tuple(markers))
