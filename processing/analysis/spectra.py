"""Power by frequency, and by frequency and time."""

import numpy as np
from scipy import signal


def power_spectrum(
    samples_uv: np.ndarray, rate_hz: float, window_s: float = 2.0
) -> tuple[np.ndarray, np.ndarray]:
    """Welch's estimate for (..., samples): the frequencies, and (..., frequencies) in µV²/Hz."""
    return signal.welch(
        samples_uv, rate_hz, nperseg=min(round(window_s * rate_hz), samples_uv.shape[-1])
    )


def time_frequency(
    epochs_uv: np.ndarray, rate_hz: float, window_s: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean power of (epochs, samples) in a sliding Hann window.

    Gives the frequencies, each window's middle in seconds from the first sample, and
    (frequencies, windows) in µV²/Hz.
    """
    length = round(window_s * rate_hz)
    frequencies_hz, middles_s, power = signal.spectrogram(
        epochs_uv, rate_hz, "hann", length, length - max(1, length // 20), 2 * length
    )
    return frequencies_hz, middles_s, power.mean(axis=0, dtype=float)


def decibels(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(np.maximum(power, 1e-12))
