"""The subject at the speller: what they attend to, and the waves that flashes evoke."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, exp

import numpy as np

from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import EDIT_UNDO, SELECT_START, SPACE, Marker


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


P1 = Wave(1.2, 0.11, 0.08, 0.003, ("O1", "O2"), 0.35, needs_attention=False)
N1 = Wave(-1.6, 0.17, 0.10, 0.005, ("PO7", "PO8"), 0.35, needs_attention=False)
N2 = Wave(-4.9, 0.22, 0.14, 0.012, ("PO7", "PO8"), 0.35, needs_attention=True)
P3 = Wave(7.4, 0.36, 0.32, 0.030, ("CPz",), 0.45, needs_attention=True)
WAVES = (P1, N1, N2, P3)
SIZE_SPREAD = 0.25
"""The standard deviation of the logarithm of a wave's size, from flash to flash."""
RECOVERY_S = 0.3
"""After a target, the response to the next recovers with this time constant."""


class Attention:
    """The cue if the selection has one, else the next symbol of the text, else nothing.

    `choose`, if set, stands for reading the screen: it names the key wanted in each selection.
    """

    def __init__(self, text: str) -> None:
        self._cue: str | None = None
        self.intend(text)

    def intend(self, text: str) -> None:
        self._symbols = [SPACE if letter.isspace() else letter for letter in text]
        self._written = 0
        self.choose: Callable[[], str | None] | None = None

    def see(self, marker: Marker) -> None:
        if marker.text == SELECT_START:
            self._cue = self.choose() if self.choose else None
        elif marker.kind == "cue":
            self._cue = marker.value
        elif marker.kind == "result" and self._cue is None:
            self._written += 1
        elif marker.text == EDIT_UNDO:
            self._written = max(0, self._written - 1)

    def wanted(self) -> str | None:
        rest = self._symbols[self._written :]
        return self._cue or (rest[0].upper() if rest else None)

    def is_among(self, symbols: tuple[str, ...]) -> bool:
        if self._cue is not None:
            return self._cue in symbols
        return self._written < len(self._symbols) and any(
            symbol.casefold() == self._symbols[self._written].casefold() for symbol in symbols
        )


class Speller:
    """Every flash evokes P1 and N1; one that holds the attended symbol adds N2 and P3."""

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self.attention = Attention(subject.text)
        self._strength, self._generator = subject.strength, generator
        self._rate_hz = subject.rate_hz
        self._peaks_uv = np.column_stack(
            [wave.peak_uv * scalp.field(wave.around, wave.spread) for wave in WAVES]
        )
        self._last_target_s = -np.inf
        self._flashes: list[tuple[float, float]] = []
        self._ahead = np.zeros((len(WAVES), 0))

    def see(self, marker: Marker) -> None:
        self.attention.see(marker)
        if marker.kind != "flash":
            return
        attended = 0.0
        if self.attention.is_among(marker.symbols):
            since_s = max(0.0, marker.time_s - self._last_target_s)
            attended = self._strength * -np.expm1(-since_s / RECOVERY_S)
            self._last_target_s = marker.time_s
        self._flashes.append((marker.time_s, attended))

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        for onset_s, attended in self._flashes:
            self._evoke(onset_s - float(times_s[0]), attended)
        self._flashes.clear()
        due, self._ahead = self._ahead[:, : times_s.size], self._ahead[:, times_s.size :]
        samples_uv[:, : due.shape[1]] += self._peaks_uv @ due

    def _evoke(self, onset_s: float, attended: float) -> None:
        """Add one flash to `_ahead`: the (waves, samples) courses from the next sample on."""
        # Every flash draws the same numbers, so at strength 0 attention leaves no trace at all.
        draws = self._generator.standard_normal((len(WAVES), 2)).clip(-3, 3).tolist()
        for row, (wave, (late, large)) in enumerate(zip(WAVES, draws, strict=True)):
            size = exp(SIZE_SPREAD * large) * (attended if wave.needs_attention else 1.0)
            start_s = onset_s + wave.latency_s + late * wave.jitter_s - wave.length_s / 2
            start, length = start_s * self._rate_hz, wave.length_s * self._rate_hz
            first, end = max(0, ceil(start)), ceil(start + length)
            if not size or end <= first:
                continue
            if end > self._ahead.shape[1]:
                self._ahead = np.hstack([self._ahead, np.zeros((len(WAVES), 4 * end))])
            angles = (np.arange(first, end) - start) * (np.pi / length)
            self._ahead[row, first:end] += size * np.sin(angles) ** 2
