"""The waves that follow a flash or a sound, some of them only if it is attended."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, exp

import numpy as np

from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject

SIZE_SPREAD = 0.25
"""The standard deviation of the logarithm of a wave's size, from flash to flash."""
RECOVERY_S = 0.3
"""After a target, the response to the next recovers with this time constant."""


@dataclass(frozen=True)
class Wave:
    """A raised cosine, `length_s` from end to end, that is largest `around` some electrodes."""

    peak_uv: float
    latency_s: float
    length_s: float
    jitter_s: float
    around: tuple[str, ...]
    spread: float
    needs_attention: bool


class Evoked:
    def __init__(
        self, waves: Sequence[Wave], subject: Subject, scalp: Scalp, generator: np.random.Generator
    ) -> None:
        self._waves, self._strength, self._generator = waves, subject.strength, generator
        self._rate_hz = subject.rate_hz
        self._peaks_uv = np.column_stack(
            [wave.peak_uv * scalp.field(wave.around, wave.spread) for wave in waves]
        )
        self._last_target_s = -np.inf
        self._flashes: list[tuple[float, float]] = []
        self._ahead = np.zeros((len(waves), 0))

    def stimulate(self, time_s: float, attended: bool) -> None:
        size = 0.0
        if attended:
            since_s = max(0.0, time_s - self._last_target_s)
            size = self._strength * -np.expm1(-since_s / RECOVERY_S)
            self._last_target_s = time_s
        self._flashes.append((time_s, size))

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        for onset_s, attended in self._flashes:
            self._evoke(onset_s - float(times_s[0]), attended)
        self._flashes.clear()
        if not self._ahead.size:
            return
        due, self._ahead = self._ahead[:, : times_s.size], self._ahead[:, times_s.size :]
        samples_uv[:, : due.shape[1]] += self._peaks_uv @ due

    def _evoke(self, onset_s: float, attended: float) -> None:
        """Add one flash to `_ahead`: the (waves, samples) courses from the next sample on."""
        # Every flash draws the same numbers, so at strength 0 attention leaves no trace at all.
        draws = self._generator.standard_normal((len(self._waves), 2)).clip(-3, 3).tolist()
        for row, (wave, (late, large)) in enumerate(zip(self._waves, draws, strict=True)):
            size = exp(SIZE_SPREAD * large) * (attended if wave.needs_attention else 1.0)
            start_s = onset_s + wave.latency_s + late * wave.jitter_s - wave.length_s / 2
            start, length = start_s * self._rate_hz, wave.length_s * self._rate_hz
            first, end = max(0, ceil(start)), ceil(start + length)
            if not size or end <= first:
                continue
            if end > self._ahead.shape[1]:
                self._ahead = np.hstack([self._ahead, np.zeros((len(self._waves), 4 * end))])
            angles = (np.arange(first, end) - start) * (np.pi / length)
            self._ahead[row, first:end] += size * np.sin(angles) ** 2
