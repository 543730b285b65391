"""The subject who sees a result: a visual response, and an error potential if it is wrong."""

from collections.abc import Callable
from math import exp

import numpy as np

from hardware.sources.simulator.evoked import SIZE_SPREAD, Wave
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.speller import N1, P1
from hardware.sources.simulator.subject import Subject
from processing.markers import SELECT_START, Marker

P2 = Wave(3.0, 0.22, 0.16, 0.010, ("Cz",), 0.55, needs_attention=False)
ERROR_NEGATIVITY = Wave(-6.2, 0.27, 0.14, 0.020, ("FCz",), 0.4, needs_attention=True)
ERROR_POSITIVITY = Wave(6.9, 0.38, 0.20, 0.030, ("FCz", "Cz"), 0.4, needs_attention=True)
LATE_NEGATIVITY = Wave(-3.1, 0.53, 0.20, 0.040, ("FCz",), 0.4, needs_attention=True)
WAVES = (P1, N1, P2, ERROR_NEGATIVITY, ERROR_POSITIVITY, LATE_NEGATIVITY)
"""Those that need attention are the error potential, sized to give the published c and f."""


class Feedback:
    """A result is wrong if its marker says so, or if it is not what the subject wanted.

    They want the selection's cue, else the class last imagined, else what `wanted` names as the
    selection starts. One who wants nothing sees no error.
    """

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self.wanted: Callable[[], str | None] | None = None
        self._strength, self._generator = subject.strength * subject.error_strength, generator
        self._peaks_uv = [wave.peak_uv * scalp.field(wave.around, wave.spread) for wave in WAVES]
        self._cue: str | None = None
        self._imagined: str | None = None
        self._meant: str | None = None
        self._result: str | None = None
        # Each wave under way: its start, its length and its (channels,) peak.
        self._waves: list[tuple[float, float, np.ndarray]] = []

    def see(self, marker: Marker) -> None:
        if marker.text == SELECT_START:
            self._cue = self._result = None
            self._meant = self.wanted() if self.wanted else None
        elif marker.kind == "cue":
            self._cue = marker.value
        elif marker.kind == "imagery":
            self._cue, self._imagined = None, marker.value
        elif marker.kind == "flash":
            self._imagined = None
        elif marker.kind == "result":
            self._result = marker.value
        elif marker.kind == "feedback":
            wrong = marker.value == "error" or (marker.value == "shown" and self._is_unwanted())
            self._evoke(marker.time_s, self._strength if wrong else 0.0)

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        for start_s, length_s, peak_uv in self._waves:
            if start_s > times_s[-1]:
                continue
            during = slice(*times_s.searchsorted((start_s, start_s + length_s)))
            course = np.sin(np.pi * (times_s[during] - start_s) / length_s) ** 2
            samples_uv[:, during] += np.outer(peak_uv, course)
        self._waves = [own for own in self._waves if own[0] + own[1] > times_s[-1]]

    def _is_unwanted(self) -> bool:
        wanted = self._cue or self._imagined or self._meant
        return bool(wanted and self._result and wanted.casefold() != self._result.casefold())

    def _evoke(self, onset_s: float, error_size: float) -> None:
        # Right and wrong results draw the same numbers, so at strength 0 an error leaves no trace.
        draws = self._generator.standard_normal((len(WAVES), 2)).clip(-3, 3).tolist()
        for wave, peak_uv, (late, large) in zip(WAVES, self._peaks_uv, draws, strict=True):
            size = exp(SIZE_SPREAD * large) * (error_size if wave.needs_attention else 1.0)
            start_s = onset_s + wave.latency_s + late * wave.jitter_s - wave.length_s / 2
            self._waves.append((start_s, wave.length_s, size * peak_uv))
