"""The power of the mu rhythm under one Laplacian, ten times a second."""

import math
from dataclasses import dataclass
from statistics import median_low

import numpy as np

from processing.channels import FLAT_RATIO, LOUD_RATIO, channel_rows
from processing.cursor.stored import band_of, require_rate
from processing.filters import CausalFilter, band_pass
from processing.gaps import longest_step_s, present_samples
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo

STEP_S = 0.1
WINDOW_STEPS = 4


@dataclass(frozen=True)
class Reading:
    """Of the window that ends at `time_s`. The signal has had no gap since `unbroken_s`.

    `log_power` is None while the centre electrode carries no EEG.
    """

    time_s: float
    log_power: float | None
    unbroken_s: float


def sharpened(samples_uv: np.ndarray) -> np.ndarray:
    """The first row of (channels, samples), less the mean of any others."""
    return samples_uv[0] - samples_uv[1:].mean(axis=0) if len(samples_uv) > 1 else samples_uv[0]


class MuPower:
    """A neighbour that is flat, missing or far too loud is left out for as long as it is so."""

    def __init__(self, model: Model, info: SignalInfo) -> None:
        low_hz, high_hz = band_of(model)
        require_rate(info.rate_hz, high_hz)
        self._rows = channel_rows(model.channels, info)
        self._filter = CausalFilter(band_pass(low_hz, high_hz, info.rate_hz, order=2))
        self._step = max(1, round(STEP_S * info.rate_hz))
        self.step_s = self._step / info.rate_hz
        self._longest_s = longest_step_s(info.rate_hz)
        self._latest_s = -math.inf
        self._waiting: list[Chunk] = []
        self._restart(-math.inf)

    def feed(self, chunk: Chunk) -> list[Reading]:
        # A call to the filter costs more than its samples, so they wait until a window is due.
        if not chunk.times_s.size:
            return []
        self._waiting.append(chunk)
        count = sum(own.times_s.size for own in self._waiting)
        if self._held_uv.shape[2] + count < WINDOW_STEPS * self._step:
            return []
        waiting, self._waiting = self._waiting, []
        samples_uv, times_s = present_samples(
            np.concatenate([own.samples_uv for own in waiting], axis=1),
            np.concatenate([own.times_s for own in waiting]),
        )
        if not times_s.size:
            return []
        samples_uv, before_s = samples_uv[self._rows], np.append(self._latest_s, times_s[:-1])
        (breaks,) = (times_s - before_s > self._longest_s).nonzero()
        self._latest_s = float(times_s[-1])
        readings = []
        for number, (start, stop) in enumerate(zip([0, *breaks], [*breaks, None], strict=True)):
            if number:
                self._restart(float(times_s[start]))
            readings += self._take(samples_uv[:, start:stop], times_s[start:stop])
        return readings

    def _restart(self, unbroken_s: float) -> None:
        self._filter.reset()
        self._unbroken_s = unbroken_s
        self._held_uv = np.empty((2, len(self._rows), 0))

    def _take(self, samples_uv: np.ndarray, times_s: np.ndarray) -> list[Reading]:
        held, length = self._held_uv.shape[2], WINDOW_STEPS * self._step
        both_uv = np.concatenate([self._held_uv, [samples_uv, self._filter(samples_uv)]], axis=2)
        ends = range(length, both_uv.shape[2] + 1, self._step)
        self._held_uv = both_uv[:, :, len(ends) * self._step :]
        return [
            Reading(
                float(times_s[end - held - 1]),
                _log_power(*both_uv[:, :, end - length : end]),
                self._unbroken_s,
            )
            for end in ends
        ]


def _log_power(raw_uv: np.ndarray, filtered_uv: np.ndarray) -> float | None:
    # The filter rings on after an electrode has died, so death is told from the raw samples.
    alive = np.isfinite(raw_uv).all(axis=1) & (raw_uv != raw_uv[:, :1]).any(axis=1)
    if not alive[0]:
        return None
    sizes = np.linalg.norm(filtered_uv, axis=1)
    typical = median_low(sizes[alive])
    working = alive & (sizes > FLAT_RATIO * typical) & (sizes < LOUD_RATIO * typical)
    if not working[0]:
        return None
    trace_uv = sharpened(filtered_uv[working])
    power = trace_uv @ trace_uv / trace_uv.size
    return math.log(power) if power > 0 else None
