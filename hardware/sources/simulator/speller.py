"""The subject at the speller: what they attend to, and the waves that flashes evoke."""

from collections.abc import Callable

import numpy as np

from hardware.sources.simulator.evoked import Evoked, Wave
from hardware.sources.simulator.hearing import Hearing
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import EDIT_UNDO, SELECT_START, SPACE, Marker

P1 = Wave(1.2, 0.11, 0.08, 0.003, ("O1", "O2"), 0.35, needs_attention=False)
N1 = Wave(-1.6, 0.17, 0.10, 0.005, ("PO7", "PO8"), 0.35, needs_attention=False)
N2 = Wave(-4.9, 0.22, 0.14, 0.012, ("PO7", "PO8"), 0.35, needs_attention=True)
P3 = Wave(7.4, 0.36, 0.32, 0.030, ("CPz",), 0.45, needs_attention=True)
WAVES = (P1, N1, N2, P3)


class Attention:
    """The cue if the selection has one, else the next symbol of the text, else nothing.

    `choose`, if set, stands for reading the screen: it names the key wanted in each selection.
    `on_intend` is told of every new text.
    """

    def __init__(self, text: str, on_intend: Callable[[str], None] = lambda text: None) -> None:
        self._on_intend = on_intend
        self._cue: str | None = None
        self.intend(text)

    def intend(self, text: str) -> None:
        self._on_intend(text)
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
    """Every flash evokes P1 and N1; one that holds the attended symbol adds N2 and P3.

    In a selection by ear the flashes are sounds, which the eyes know nothing of.
    """

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self._sight = Evoked(WAVES, subject, scalp, generator)
        self._hearing = Hearing(subject, scalp, generator.spawn(1)[0])
        self.attention = Attention(subject.text, self._hearing.intend)

    def see(self, marker: Marker) -> None:
        self._hearing.see(marker)
        if self._hearing.listening:
            return
        self.attention.see(marker)
        if marker.kind == "flash":
            self._sight.stimulate(marker.time_s, self.attention.is_among(marker.symbols))

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        self._sight.add_response(samples_uv, times_s)
        self._hearing.evoked.add_response(samples_uv, times_s)
