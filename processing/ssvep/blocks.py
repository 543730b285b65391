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
        self._longest_step_s = longest_step_s(rate_hz)
        self._last_s = -math.inf
        self._waiting: list[tuple[np.ndarray, np.ndarray]] = []
        self._kept = (np.empty((0, 0)), np.empty(0))
        self._received = self._blocks = self._wanted = 0

    def feed(self, samples_uv: np.ndarray, times_s: np.ndarray) -> list[Block]:
        """Add (channels, n) samples."""
        self._waiting.append((samples_uv, times_s))
        self._wanted -= times_s.size
        if self._wanted > 0:
            return []
        joined = (np.concatenate(part, axis=-1) for part in zip(*self._waiting, strict=True))
        samples_uv, times_s = present_samples(*joined)
        self._waiting = []
        if not times_s.size:
            return []
        steps_s = times_s - np.concatenate([[self._last_s], times_s[:-1]])
        self._last_s = times_s[-1]
        gaps = (steps_s > self._longest_step_s).nonzero()[0].tolist()
        blocks = []
        for number, (start, stop) in enumerate(pairwise([0, *gaps, times_s.size])):
            if number:
                self._filter.reset()
                self._received = self._blocks = 0
            if start < stop:
                blocks += self._cut(samples_uv[:, start:stop], times_s[start:stop])
        # No block can be whole before so many more samples, with or without a gap among them.
        self._wanted = min(self._needed(self._blocks) - self._received, self._needed(0))
        return blocks

    def _needed(self, block: int) -> int:
        """How many samples make this block whole."""
        return math.floor(((block + 1) * BLOCK - 1) * self._rate_hz / RATE_HZ) + 2

    def _cut(self, raw_uv: np.ndarray, stamps_s: np.ndarray) -> list[Block]:
        filtered_uv, count = self._filter(raw_uv), stamps_s.size
        if self._received:
            filtered_uv = np.concatenate([self._kept[0], filtered_uv], axis=1)
            stamps_s = np.concatenate([self._kept[1], stamps_s])
        self._received += count
        first, used = self._received - stamps_s.size, 0
        blocks = []
        while self._needed(self._blocks) <= self._received:
            start = self._blocks * BLOCK
            places = np.arange(start, start + BLOCK) * self._rate_hz / RATE_HZ
            left, share = places.astype(int) - first, places % 1
            before_uv, used = filtered_uv.take(left, axis=1), left[-1]
            samples_uv = before_uv + (filtered_uv.take(left + 1, axis=1) - before_uv) * share
            end_s = stamps_s[used] + share[-1] / self._rate_hz + 1 / RATE_HZ
            blocks.append(Block(float(end_s), samples_uv, not self._blocks))
            self._blocks += 1
        self._kept = (filtered_uv[:, used:], stamps_s[used:])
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
