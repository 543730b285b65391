"""Noise with one rhythm at one electrode, which is weak while the target is the bottom one."""

import numpy as np

from processing.markers import Marker
from processing.recording import Recording, SignalInfo

CHANNELS = ("FC3", "C3", "CP3", "Cz", "FC4", "C4", "CP4")
RATE_HZ, TRIAL_S, FLIGHT_S, FIRST_S = 64.0, 3.0, 2.0, 3.0
ORDER = (2, 1, 1, 2, 1, 2, 2, 1)


def mu_recording(order=ORDER, at="C3", hz=10.0, left=0.2, seed=0):
    """`left` is the share of the rhythm's amplitude that imagery leaves."""
    times_s = np.arange((FIRST_S + len(order) * TRIAL_S) * RATE_HZ) / RATE_HZ
    samples_uv = np.random.default_rng(seed).normal(0, 5, (len(CHANNELS), times_s.size))
    amplitudes_uv, markers = np.full(times_s.size, 8.0), []
    for number, target in enumerate(order):
        launch_s = FIRST_S + number * TRIAL_S + 0.003
        rules = f"ball={number + 1} targets=2 seconds={FLIGHT_S}"
        markers += [
            Marker(launch_s - 0.5, f"cue/{target}"),
            Marker(launch_s, f"cursor/launch {rules}"),
        ]
        if target == 2:
            amplitudes_uv[(times_s > launch_s - 0.4) & (times_s < launch_s + FLIGHT_S)] *= left
    samples_uv[CHANNELS.index(at)] += amplitudes_uv * np.sin(2 * np.pi * hz * times_s)
    return Recording(SignalInfo(CHANNELS, RATE_HZ), samples_uv, times_s, tuple(markers))
