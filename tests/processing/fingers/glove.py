"""Recordings of the simulated grid and glove, made without a session."""

import numpy as np

from hardware.clock import VirtualClock
from hardware.sources.simulator.ecog import GLOVE, SimulatedEcog
from processing.markers import Marker
from processing.recording import Recording, SignalInfo


def gloved_recording(trials, strength=1.0, seed=0):
    """One cue every 4 s."""
    clock, rng = VirtualClock(), np.random.default_rng(seed)
    source = SimulatedEcog(strength, seed, clock)
    info, chunks, cues = source.open(), [], []
    for name in np.concatenate([rng.permutation(GLOVE) for _ in range(trials)])[:trials]:
        cues.append(Marker(clock() + 0.5, f"fingers/{name.lower()}", 2.5))
        source.see(cues[-1:])
        clock.advance(4.0)
        chunks.append(source.read(0))
    samples_uv = np.hstack([own.samples_uv for own in chunks])
    times_s = np.concatenate([own.times_s for own in chunks])
    return Recording(info, samples_uv, times_s, tuple(cues), {"simulated": True})


def plain_recording(seed=0, seconds=60, rate_hz=250.0, depth=0.7):
    """Owes nothing to the simulator: Grip scales a 20 Hz rhythm on C3, 0.1 s ahead of itself."""
    rng, times_s = np.random.default_rng(seed), np.arange(int(seconds * rate_hz)) / rate_hz
    knots_s = np.arange(0, seconds + 2, 0.8)
    knots = rng.uniform(-1, 1, knots_s.size)
    eeg_uv = rng.normal(0, 10, (3, times_s.size))
    envelope = 1 + depth * np.interp(times_s + 0.1, knots_s, knots)
    eeg_uv[0] += 20 * envelope * np.sin(2 * np.pi * 20 * times_s)
    grip = 50 + 30 * np.interp(times_s, knots_s, knots)
    info = SignalInfo(("C3", "Cz", "C4", "Grip"), rate_hz, ("Grip",))
    return Recording(info, np.vstack([eeg_uv, grip]).astype(np.float32), times_s)
