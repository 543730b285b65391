"""Turns any signal into blocks of 0.1 s at one rate, so that a model fits every amplifier."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.filters import CausalFilter, band_pass, notch
from processing.gaps import longest_step_s, present_samples

RATE_HZ = 160.0
STEP_S = 0.1
BLOCK = 16
LOW_HZ = 2.0
HIGH_HZ = 66.0
MAINS_HZ = (50.0, 60.0)


@dataclass(frozen=True, eq=False)
class Block:
    """(channels, BLOCK) samples that end at `end_s`. `fresh` is the first, or follows a gap."""

    end_s: float
    samples_uv: np.ndarray
    fresh: bool


class BlockStream:
    """Band-passes and resamples. Within an unbroken stretch, samples are placed by their count."""

    def __init__(self, rate_hz: float, frequencies_hz: tuple[float, ...]) -> None:
        if not rate_hz > 2 * max(frequencies_hz):
            raise DataError(
                tr(
                    "A signal at {rate:g} Hz is too slow to show flicker at {frequency:g} Hz. "
                    "Record at 128 Hz or more.",
                    rate=rate_hz,
                    frequency=max(frequencies_hz),
                )
            )
        notches = [notch(hz, rate_hz) for hz in MAINS_HZ if 2 * hz < rate_hz]
        self._filter = CausalFilter(np.vstack([band_pass(LOW_HZ, HIGH_HZ, rate_hz, 3), *notches]))
        self._rate_hz = rate_hz
        self._last_s = -math.inf
        self._restart()

    def feed(self, samples_uv: np.ndarray, times_s: np.ndarray) -> list[Block]:
        """Add (channels, n) samples."""
        samples_uv, times_s = present_samples(samples_uv, times_s)
        if not times_s.size:
            return []
        after_gap = np.diff(times_s, prepend=self._last_s) > longest_step_s(self._rate_hz)
        self._last_s = times_s[-1]
        blocks = []
        for start, stop in pairwise([0, *np.flatnonzero(after_gap[1:]) + 1, times_s.size]):
            if after_gap[start]:
                self._restart()
            self._waiting.append((samples_uv[:, start:stop], times_s[start:stop]))
            self._received += stop - start
            if self._needed(self._blocks) <= self._received:
                blocks += self._cut()
        return blocks

    def _restart(self) -> None:
        self._filter.reset()
        self._waiting: list[tuple[np.ndarray, np.ndarray]] = []
        self._kept: list[tuple[np.ndarray, np.ndarray]] = []
        self._received = self._blocks = 0

    def _needed(self, block: int) -> int:
        """How many samples make this block whole."""
        return math.floor(((block + 1) * BLOCK - 1) * self._rate_hz / RATE_HZ) + 2

    def _cut(self) -> list[Block]:
        raw_uv, stamps_s = map(np.hstack, zip(*self._waiting, strict=True))
        parts = [*self._kept, (self._filter(raw_uv), stamps_s)]
        filtered_uv, stamps_s = map(np.hstack, zip(*parts, strict=True))
        first = self._received - stamps_s.size
        blocks = []
        while self._needed(self._blocks) <= self._received:
            places = (self._blocks * BLOCK + np.arange(BLOCK)) * self._rate_hz / RATE_HZ
            left, share = places.astype(int) - first, places % 1
            samples_uv = filtered_uv[:, left] * (1 - share) + filtered_uv[:, left + 1] * share
            end_s = stamps_s[left[-1]] + share[-1] / self._rate_hz + 1 / RATE_HZ
            blocks.append(Block(float(end_s), samples_uv, not self._blocks))
            self._blocks += 1
        self._waiting, self._kept = [], [(filtered_uv[:, left[-1] :], stamps_s[left[-1] :])]
        return blocks


def window_length(window_s: float) -> int:
    return round(window_s * RATE_HZ)


def windows(signal: np.ndarray, length: int, step: int = BLOCK) -> np.ndarray:
    """(..., samples) to a view (windows, ..., length)."""
    view = np.lib.stride_tricks.sliding_window_view(signal, length, axis=-1)
    return np.moveaxis(view[..., ::step, :], -2, 0)


def phasors(frequencies_hz: np.ndarray, length: int) -> np.ndarray:
    """(length, ...): a signal times these gives its Fourier coefficients, of unit gain in noise."""
    turns = np.multiply.outer(np.arange(length) / RATE_HZ, frequencies_hz)
    return np.exp(-2j * np.pi * turns) / np.sqrt(length)
