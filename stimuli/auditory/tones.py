"""Short sounds that differ in pitch and direction."""

from functools import cache

import numpy as np

RATE_HZ = 48_000
TONE_SAMPLES = RATE_HZ // 10
LOWEST_HZ, HIGHEST_HZ = 370.0, 1400.0
"""Divided evenly among up to six sounds, this range puts no two an octave apart."""
HEAD_RADIUS_M, SOUND_M_PER_S = 0.0875, 343.0
SIDE_LEVEL_DB = 15.0
"""How much softer a sound from the side is in the far ear."""
_ATTACK_SAMPLES, _RELEASE_SAMPLES = 144, 1440
_HARMONICS = (1.0, 0.5, 0.3, 0.2)
_RMS = 0.2


@cache
def tone(place: int | None, count: int, headphones: bool) -> np.ndarray:
    """(samples, 2), left then right, at most 1. The nearer ear's sound begins at sample 0.

    Pitch rises from left to right. The neutral sound is a dull noise from straight ahead.
    """
    if place is None:
        return _placed(_shaped(_noise(smoothing=24)), 0.0, headphones)
    share = place / (count - 1)
    pitch_hz = LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** share
    phases = 2 * np.pi * pitch_hz * np.arange(TONE_SAMPLES) / RATE_HZ
    harmonics = sum(size * np.cos(n * phases) for n, size in enumerate(_HARMONICS, 1))
    # A steady tone is hard to place: it is the noise in it that gives its direction away.
    return _placed(_shaped(harmonics + 0.15 * _noise(smoothing=4)), 2 * share - 1, headphones)


def _noise(smoothing: int) -> np.ndarray:
    white = np.random.default_rng(0).uniform(-1, 1, TONE_SAMPLES + smoothing - 1)
    smooth = np.convolve(white, np.ones(smoothing), "valid")
    return smooth / smooth.std()


def _shaped(wave: np.ndarray) -> np.ndarray:
    steps = np.arange(1, TONE_SAMPLES + 1)
    envelope = np.minimum(steps / _ATTACK_SAMPLES, steps[::-1] / _RELEASE_SAMPLES).clip(max=1)
    return _RMS * envelope * wave / wave.std()


def _placed(wave: np.ndarray, side: float, headphones: bool) -> np.ndarray:
    """`side` is the sine of the azimuth: -1 is left. The power is the same from every side."""
    if headphones:
        # The way round a spherical head.
        delay_s = HEAD_RADIUS_M / SOUND_M_PER_S * (np.arcsin(abs(side)) + abs(side))
        delay, far_gain = round(delay_s * RATE_HZ), 10 ** (-SIDE_LEVEL_DB * abs(side) / 20)
    else:
        delay, far_gain = 0, np.tan(np.pi / 4 * (1 - abs(side)))
    near, far = np.pad(wave, (0, delay)), far_gain * np.pad(wave, (delay, 0))
    return np.column_stack((near, far) if side < 0 else (far, near)) / np.hypot(1, far_gain)
