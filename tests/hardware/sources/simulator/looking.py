"""Shows the simulated subject flicker, and measures any SSVEP without Evoke's decoders."""

import numpy as np
from scipy import signal

from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from processing.markers import Marker
from tests.hardware.sources.simulator.spelling import record

FREQUENCIES_HZ = (13, 17, 21)
RATE_HZ = 256


def view(time_s, heading_deg, target_deg):
    angles = f"heading_deg={heading_deg} target_deg={target_deg} target_size_deg=24"
    return Marker(time_s, f"game/view {angles} hits=0 elapsed_s={time_s}")


def cued_recording(strength=1.0, seed=0):
    """64 trials as in Kalunga et al.'s recordings: 5 s in every 6.5, under steady flicker."""
    labels = np.random.default_rng(seed).permutation([*map(str, FREQUENCIES_HZ), "rest"] * 16)
    markers = [Marker(0, "flicker/on 13 17 21")]
    markers += [Marker(2 + 6.5 * n, f"ssvep/{label}", 5) for n, label in enumerate(labels)]
    markers.append(Marker(markers[-1].time_s + 5, "flicker/off"))
    return record(Subject(strength, seed=seed, channels=REAR_CHANNELS), markers)


def trials_of(*recordings):
    """For each frequency, the (trials, channels, 5 s) that followed its cue, at 5–90 Hz."""
    sections = signal.butter(4, (5, 90), "bandpass", fs=RATE_HZ, output="sos")
    notch = signal.tf2sos(*signal.iirnotch(50, 50, fs=RATE_HZ))
    trials = {hz: [] for hz in FREQUENCIES_HZ}
    for recording in recordings:
        filtered = signal.sosfiltfilt(np.vstack([sections, notch]), recording.samples_uv)
        for hz, own in trials.items():
            onsets_s = [m.time_s for m in recording.markers if m.text == f"ssvep/{hz}"]
            starts = np.searchsorted(recording.times_s, onsets_s)
            own += [filtered[:, start : start + 5 * RATE_HZ] for start in starts]
    return {hz: np.array(own) for hz, own in trials.items()}


def snr_db(trials, order=1, attended=True):
    """Power at a harmonic over the median within 2 Hz, from 1 to 5 s; the mean of all channels."""
    ratios = []
    for cued_hz, own in trials.items():
        _, power = signal.periodogram(own[..., RATE_HZ:], RATE_HZ)
        power = power.mean(axis=0)
        for hz in trials:
            if (hz == cued_hz) == attended:
                at = 4 * order * hz
                ratios.append(power[:, at] / np.median(power[:, at - 8 : at + 9], axis=1))
    return float(10 * np.log10(ratios).mean())


def _correlations(windows, hz):
    """Each (channels, n) window's canonical correlation with a frequency and its double."""
    angles = 2 * np.pi * hz * np.outer(np.arange(windows.shape[-1]) / RATE_HZ, (1, 2))
    references = np.linalg.qr(np.hstack([np.sin(angles), np.cos(angles)]))[0]
    bases = np.linalg.qr(np.swapaxes(windows, -1, -2))[0]
    return np.linalg.svd(references.T @ bases, compute_uv=False)[..., 0]


def _windows(own, length, step):
    views = np.lib.stride_tricks.sliding_window_view(own, length, axis=2)
    return views[:, :, ::step].swapaxes(1, 2)


def cca_accuracy(trials):
    """Plain CCA among the three frequencies, in 1 s windows from 1 to 5 s."""
    right = []
    for index, own in enumerate(trials.values()):
        windows = _windows(own[..., RATE_HZ:], RATE_HZ, RATE_HZ // 2)
        right.append(np.mean(np.argmax([_correlations(windows, hz) for hz in trials], 0) == index))
    return float(np.mean(right))


def rise_s(trials):
    """From the cue until power at the cued frequency has gained half its lead over the others."""
    length, step = RATE_HZ // 2, RATE_HZ // 32
    middles_s = (np.arange(0, 5 * RATE_HZ - length + 1, step) + length / 2) / RATE_HZ
    lead = 0.0
    for hz in trials:
        wave = np.exp(2j * np.pi * hz * np.arange(length) / RATE_HZ)
        for cued_hz, own in trials.items():
            power = np.abs(_windows(own, length, step) @ wave) ** 2
            lead += np.log(power).mean(axis=(0, 2)) * (1 if hz == cued_hz else -0.5)
    # The best-fitting step, since noise crosses the half-way line many times.
    return float(middles_s[np.cumsum(lead - lead[middles_s > 2].mean() / 2).argmin()])
