"""Flicker recordings with a known answer: noise, alpha, mains, and two harmonics in each trial."""

from functools import cache

import numpy as np
from scipy import signal

from processing.markers import Marker, in_time_order
from processing.recording import Recording, SignalInfo
from processing.ssvep.calibration import calibrate

CHANNELS = ("Oz", "O1", "O2", "POz")
CLASSES = ("6", "10", "15", "rest")
TRIAL_S = 4.0


def gazing(
    names, *, response_uv=2.0, alpha_uv=4.0, rate_hz=256.0, channels=CHANNELS, deaf_to="", seed=0
):
    """Trial n runs from 1 + 5n s for 4 s. The flicker's clock is 0.37 s ahead of the samples'."""
    generator = np.random.default_rng(seed)
    times_s = np.arange(round((2 + 5 * len(names)) * rate_hz)) / rate_hz
    samples_uv = generator.normal(0, 4 * np.sqrt(rate_hz / 256), (len(channels), times_s.size))
    band = signal.butter(2, (9, 11), "bandpass", fs=rate_hz, output="sos")
    alpha = signal.sosfilt(band, generator.normal(size=times_s.size))
    samples_uv += alpha_uv * alpha / alpha.std() + 30 * np.sin(2 * np.pi * 50 * times_s) + 900
    gains = np.resize([1.0, 0.6, 0.6, 0.1], len(channels))[:, None]
    markers = [Marker(0.0, "flicker/on 6 10 15")]
    markers += [Marker(s, f"flicker/time {s + 0.37}") for s in np.arange(0.0, times_s[-1])]
    for number, name in enumerate(names):
        onset_s = 1.0 + 5 * number
        markers.append(Marker(onset_s, f"ssvep/{name}", TRIAL_S))
        if name not in ("rest", deaf_to):
            angles = 2 * np.pi * float(name) * (times_s + 0.27)
            during = (times_s >= onset_s) & (times_s < onset_s + TRIAL_S)
            samples_uv += response_uv * gains * during * (np.sin(angles) + np.sin(2 * angles + 1))
    return Recording(SignalInfo(channels, rate_hz), samples_uv, times_s, in_time_order(markers))


@cache
def trained(method="default"):
    return calibrate([gazing(CLASSES * 3)], method)
