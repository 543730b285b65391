"""Band amplitudes of each 50 ms step, smoothed and lagged from the past alone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from processing.filters import band_pass, notch
from processing.fingers.bank import FilterBank
from processing.gaps import longest_step_s
from processing.recording import Chunk

STEP_S = 0.05
LAGS = (0, 2, 4, 6, 9, 12)
"""In steps."""
_WINDOW, _ORDER = 9, 3
HISTORY = LAGS[-1] + _WINDOW // 2 + 1
_SMOOTHER = signal.savgol_filter(np.eye(HISTORY), _WINDOW, _ORDER, axis=0)[-1 - np.array(LAGS)]
"""(lags, history). Near the present, the polynomial is that of the last whole window."""
_BANDS_HZ = ((8.0, 13.0), (13.0, 30.0), (30.0, 70.0), (70.0, 170.0))
_MAINS_HZ = (50, 60, 100, 120, 150, 180)
_SLOWEST_HZ = 0.2
_REACH = 0.45
"""Of the sampling rate. Above it, an amplifier's anti-alias filter has set in."""
_REFERENCE_CHANNELS = 16
"""With fewer, the common average would mix each channel's own activity into the others."""
_WILD = 25.0
_LONGEST_PIECE = 64

Bands = Sequence[Sequence[float]]


def bands_for(rate_hz: float) -> list[list[float]]:
    """The bands that this rate has room for; the highest may be cut short."""
    top_hz = _REACH * rate_hz
    return [[low, min(high, top_hz)] for low, high in _BANDS_HZ if top_hz > 1.2 * low]


def _pieces(rate_hz: float) -> tuple[int, int]:
    """A step is filtered in so many pieces, of so many samples."""
    count = math.ceil(STEP_S * rate_hz / _LONGEST_PIECE)
    return count, max(1, round(STEP_S * rate_hz / count))


@dataclass(frozen=True, eq=False)
class Steps:
    """`samples` is (channels, steps, samples a step), and `times_s` (steps,) says when each ends.

    `fresh` steps do not follow on from the ones before.
    """

    samples: np.ndarray
    times_s: np.ndarray
    fresh: bool


class Stepper:
    """Cuts chunks into whole steps, none of which spans a gap."""

    def __init__(self, rate_hz: float) -> None:
        self._size = math.prod(_pieces(rate_hz))
        self._longest_s = longest_step_s(rate_hz)
        self._last_s = -np.inf
        self._left: Chunk | None = None
        self._fresh = True

    def __call__(self, chunk: Chunk) -> Iterator[Steps]:
        if not chunk.times_s.size:
            return
        stamps_s = np.concatenate([[self._last_s], chunk.times_s])
        late = np.abs(stamps_s[1:] - stamps_s[:-1]) > self._longest_s
        self._last_s = chunk.times_s[-1]
        for start, stop in pairwise(sorted({0, *np.flatnonzero(late), late.size})):
            samples, times_s = chunk.samples_uv[:, start:stop], chunk.times_s[start:stop]
            if late[start]:
                self._fresh = True
            elif self._left:
                samples = np.hstack([self._left.samples_uv, samples])
                times_s = np.concatenate([self._left.times_s, times_s])
            whole = times_s.size - times_s.size % self._size
            self._left = Chunk(samples[:, whole:], times_s[whole:])
            if whole:
                fresh, self._fresh = self._fresh, False
                cut = samples[:, :whole].reshape(len(samples), -1, self._size).astype(float)
                yield Steps(cut, times_s[self._size - 1 : whole : self._size], fresh)


class Amplitudes:
    """For each channel and step: the slow potential, then the root of each band's power."""

    def __init__(self, bands_hz: Bands, rate_hz: float) -> None:
        notches = [notch(hz, rate_hz) for hz in _MAINS_HZ if hz < rate_hz / 2]
        slow = band_pass(_SLOWEST_HZ, np.inf, rate_hz, 1)
        bands = [band_pass(low, high, rate_hz, 3) for low, high in bands_hz]
        self._bank = FilterBank(np.vstack([slow, *notches]), bands, _pieces(rate_hz)[1])

    def __call__(self, samples_uv: np.ndarray, fresh: bool) -> np.ndarray:
        """(channels, steps, samples) to (signals, steps), NaN where a channel is broken."""
        if fresh:
            self._bank.reset()
        shape, usable = samples_uv.shape, _usable(samples_uv)
        waves_uv = self._bank(samples_uv.reshape(shape[0], -1)).reshape(-1, *shape)
        if shape[0] >= _REFERENCE_CHANNELS:
            shares = usable / np.maximum(usable.sum(axis=0), 1)
            waves_uv -= np.einsum("bcst,cs->bst", waves_uv, shares)[:, None]
        amplitudes_uv = np.sqrt(np.einsum("bcst,bcst->bcs", waves_uv, waves_uv) / shape[2])
        amplitudes_uv[0] = waves_uv[0].mean(axis=2)
        return np.where(usable, amplitudes_uv, np.nan).reshape(-1, shape[1])


def _usable(samples_uv: np.ndarray) -> np.ndarray:
    """(channels, steps): not missing, flat, or far larger than the other channels."""
    finite = np.isfinite(samples_uv).all(axis=2)
    if samples_uv.shape[2] < 3:
        return finite
    known_uv = samples_uv if finite.all() else np.where(finite[..., None], samples_uv, 0)
    spans_uv = known_uv.max(axis=2) - known_uv.min(axis=2)
    usual_uv = np.sort(spans_uv, axis=0)[len(spans_uv) // 2]
    return (spans_uv > 0) & (spans_uv <= _WILD * usual_uv)


def standardised(amplitudes: np.ndarray, means: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """(signals, steps). A broken channel reads as its mean, and an artefact's effect is bounded."""
    scores = (amplitudes - means[:, None]) / scales[:, None]
    return np.where(np.isnan(scores), 0, scores.clip(-6, 6))


def lagged(signals: np.ndarray) -> np.ndarray:
    """(signals, steps) to (signals, lags, steps - `HISTORY` + 1), by a Savitzky-Golay filter."""
    smoother = _SMOOTHER.astype(signals.dtype)
    if signals.shape[1] == HISTORY:  # The live case, in one product.
        return (signals @ smoother.T)[..., None]
    return smoother @ sliding_window_view(signals, HISTORY, axis=1).transpose(0, 2, 1)


def readable(amplitudes: np.ndarray) -> np.ndarray:
    """(steps - `HISTORY` + 1,): whether some channel worked throughout each step's past."""
    return np.convolve(np.isnan(amplitudes).all(axis=0), np.ones(HISTORY), "valid") == 0
