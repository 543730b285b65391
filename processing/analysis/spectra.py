"""Power by frequency, and by frequency and time."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from assets.translations import tr
from processing.analysis.epochs import stretches
from processing.errors import DataError
from processing.recording import Recording

WINDOW_S = 2.0


def power_spectrum(
    samples_uv: np.ndarray, rate_hz: float, window_s: float = WINDOW_S
) -> tuple[np.ndarray, np.ndarray]:
    """Welch's estimate for (..., samples): the frequencies, and (..., frequencies) in µV²/Hz."""
    return signal.welch(
        samples_uv, rate_hz, nperseg=min(round(window_s * rate_hz), samples_uv.shape[-1])
    )


def recorded_spectrum(
    recordings: Sequence[Recording], channels: Sequence[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies, and (channels, frequencies) over every stretch, each by its duration."""
    slowest_hz = min(recording.info.rate_hz for recording in recordings)
    frequencies_hz = np.arange(int(slowest_hz / 2 * WINDOW_S) + 1) / WINDOW_S
    powers, durations_s = [], []
    for recording in recordings:
        rate_hz = recording.info.rate_hz
        for samples_uv, times_s in stretches(recording, channels):
            spectra = (power_spectrum(row_uv, rate_hz) for row_uv in samples_uv)
            powers.append([np.interp(frequencies_hz, *spectrum) for spectrum in spectra])
            durations_s.append(len(times_s) / rate_hz)
    if not powers:
        raise DataError(
            tr("A spectrum needs a second of unbroken signal. Choose a longer recording.")
        )
    return frequencies_hz, np.average(powers, axis=0, weights=durations_s)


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
