"""The subject before flickering targets: the steady-state response to the one looked at."""

from bisect import insort
from dataclasses import dataclass
from math import isfinite, tau

import numpy as np

from hardware.sources.simulator.gaze import CONTROLS, Gaze, Look
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker, frequency_name


@dataclass(frozen=True)
class Harmonic:
    """`peak_uv` holds for flicker at `REFERENCE_HZ`, `around` the electrodes named."""

    order: int
    peak_uv: float
    around: tuple[str, ...]
    spread: float


HARMONICS = (
    Harmonic(1, 1.75, ("Oz",), 0.305),
    Harmonic(2, 0.48, ("O1", "O2"), 0.27),
    Harmonic(3, 0.2, ("POz",), 0.3),
)
"""Sizes and spreads are fitted to the median subject of Kalunga et al.: see docs/simulator.md."""
REFERENCE_HZ = 17.0
"""Amplitude falls with the root of the flicker's frequency, as the background's does."""
LATENCY_S = 0.12
SETTLING_S = 0.2
"""The time constant with which the response builds up and decays."""
UNATTENDED = 0.1
"""The response to a target that is not looked at, as a share of the full one."""
WAXING_SPREAD = 0.35
"""The standard deviation of the logarithm of the response's size, over time."""
WAXING_HZ = (0.03, 0.5)
WAXING_WAVES = 8


@dataclass(frozen=True)
class _Screen:
    """From this time on these frequencies flicker, if `on`, with phase 0 at `origin_s`."""

    time_s: float = -np.inf
    frequencies_hz: tuple[float, ...] = ()
    origin_s: float = 0.0
    on: bool = False

    def after(self, marker: Marker) -> "_Screen | None":
        """None unless the marker is a well-formed one of the flicker's."""
        if marker.kind != "flicker" or not marker.symbols:
            return None
        verb, *words = marker.symbols
        try:
            numbers = tuple(map(float, words))
        except ValueError:
            return None
        if not all(map(isfinite, numbers)):
            return None
        time_s = marker.time_s
        if verb == "on" and all(hz > 0 for hz in numbers):
            timed = time_s == self.time_s
            return _Screen(time_s, numbers, self.origin_s if timed else time_s, on=True)
        if verb == "time" and numbers:
            return _Screen(time_s, self.frequencies_hz, time_s - numbers[0], self.on)
        return _Screen(time_s, self.frequencies_hz, self.origin_s) if verb == "off" else None


class Ssvep:
    """Each target's response settles toward a level that the gaze sets, `LATENCY_S` late."""

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self._nyquist_hz = subject.rate_hz / 2
        self._peaks_uv = subject.strength * np.column_stack(
            [own.peak_uv * scalp.field(own.around, own.spread) for own in HARMONICS]
        )
        self._orders = np.array([own.order for own in HARMONICS])
        slowest, fastest = np.log(WAXING_HZ)
        self._waxing_rad_per_s = tau * np.exp(
            generator.uniform(slowest, fastest, (WAXING_WAVES, 1))
        )
        self._waxing_rad = tau * generator.random((WAXING_WAVES, 1))
        self._waxing_weights = np.full(WAXING_WAVES, WAXING_SPREAD * np.sqrt(2 / WAXING_WAVES))
        self._gaze = Gaze(generator)
        self._first_s: float | None = None
        self._ahead: list[Look | _Screen] = []
        self._last_seen = self._screen = _Screen()
        self._looked_at: str | None = None
        self._changed_s = 0.0
        self._tune(())

    def see(self, marker: Marker) -> None:
        changes: list[Look | _Screen] = [*self._gaze.see(marker)]
        if changes:
            self._ahead = [
                own
                for own in self._ahead
                if isinstance(own, _Screen) or own.time_s < changes[0].time_s
            ]
        if screen := self._last_seen.after(marker):
            self._last_seen = screen
            changes.append(screen)
        for change in changes:
            insort(self._ahead, change, key=lambda own: own.time_s)

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        if self._first_s is None:
            self._first_s = float(times_s[0])
        if not (self._ahead or self._levels.size):
            return
        shown_s, start = times_s - LATENCY_S, 0
        while start < shown_s.size:
            while self._ahead and self._ahead[0].time_s <= shown_s[start]:
                self._take(self._ahead.pop(0))
            end = int(shown_s.searchsorted(self._ahead[0].time_s)) if self._ahead else shown_s.size
            if self._levels.size:
                span_s = shown_s[start:end]
                waves = np.sin(self._rad_per_s * (span_s - self._screen.origin_s))
                waves *= self._levels_at(span_s) * self._waxing(span_s - self._first_s)
                samples_uv[:, start:end] += self._fields_uv @ waves.reshape(-1, end - start)
            start = end

    def _tune(self, frequencies_hz: tuple[float, ...]) -> None:
        """Start from no response. `_fields_uv` is (channels, harmonics × targets)."""
        flicker_hz = np.array(frequencies_hz)
        hz = np.outer(self._orders, flicker_hz)
        # An amplifier's anti-alias filter removes harmonics that its rate cannot carry.
        sizes = np.sqrt(REFERENCE_HZ / flicker_hz) * (hz < self._nyquist_hz)
        self._fields_uv = (self._peaks_uv[..., None] * sizes).reshape(len(self._peaks_uv), hz.size)
        self._rad_per_s = tau * hz[..., None]
        self._levels = self._goals = np.zeros((flicker_hz.size, 1))

    def _take(self, change: Look | _Screen) -> None:
        self._levels, self._changed_s = self._levels_at(np.array([change.time_s])), change.time_s
        if isinstance(change, Look):
            self._looked_at = change.at
        else:
            if change.frequencies_hz != self._screen.frequencies_hz:
                self._tune(change.frequencies_hz)
            self._screen = change
        frequencies_hz = self._screen.frequencies_hz
        self._goals = np.full((len(frequencies_hz), 1), UNATTENDED)
        for index, hz in enumerate(frequencies_hz):
            if self._looked_at in (frequency_name(hz), *CONTROLS[index : index + 1]):
                self._goals[index] = 1.0
        self._goals *= self._screen.on

    def _levels_at(self, shown_s: np.ndarray) -> np.ndarray:
        """(targets, n), from 0 to 1."""
        left = np.exp(np.minimum(self._changed_s - shown_s, 0) / SETTLING_S)
        return self._goals + (self._levels - self._goals) * left

    def _waxing(self, since_s: np.ndarray) -> np.ndarray:
        """(n,), around 1. A function of time, so it does not depend on how samples are read."""
        waves = np.sin(self._waxing_rad_per_s * since_s + self._waxing_rad)
        return np.exp(self._waxing_weights @ waves)
