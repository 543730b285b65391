"""The subject with closed eyes: which sound they listen for, and the waves that sounds evoke."""

import numpy as np

from hardware.sources.simulator.evoked import Evoked, Wave
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import SELECT_START, SPACE, Marker

N1 = Wave(-2.5, 0.11, 0.09, 0.004, ("FCz",), 0.35, needs_attention=False)
P2 = Wave(1.6, 0.19, 0.11, 0.006, ("Cz",), 0.35, needs_attention=False)
ND = Wave(-3.0, 0.21, 0.18, 0.012, ("FCz",), 0.35, needs_attention=True)
"""The negativity that an attended sound adds."""
P3 = Wave(5.6, 0.40, 0.34, 0.035, ("CPz",), 0.40, needs_attention=True)
WAVES = (N1, P2, ND, P3)
_BACK, _ERASE = "back", "<"


class Hearing:
    """Listens for the cue if there is one, and else for what it has in mind.

    That is a text. Asked questions, it gives the text's words as answers, and then answers of its
    own. Offered letters, it spells the text, and mends its mistakes.
    """

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self.evoked = Evoked(WAVES, subject, scalp, generator)
        self._whims = generator.spawn(1)[0]
        self._stage: str | None = None
        self._wanted: str | None = None
        self.intend(subject.text)

    @property
    def listening(self) -> bool:
        """Whether the flashes of this selection are sounds."""
        return self._stage is not None

    def intend(self, text: str) -> None:
        self._text, self._written = text, ""
        self._answers = text.casefold().split()

    def see(self, marker: Marker) -> None:
        if marker.text == SELECT_START:
            self._stage = self._wanted = None
        elif marker.text == "sound/neutral":
            self.evoked.stimulate(marker.time_s, attended=False)
        elif marker.kind == "sound" and len(marker.symbols) > 2:
            self._stage, *names = marker.symbols
            self._wanted = self._answer(names) if self._stage == "answer" else self._step(names)
        elif not self.listening:
            return
        elif marker.kind == "cue":
            self._wanted = marker.value
        elif marker.kind == "flash":
            self.evoked.stimulate(marker.time_s, self._wanted in marker.symbols)
        elif marker.kind == "result":
            self._take(marker.value)

    def _answer(self, names: list[str]) -> str:
        meant = (name for name in names if [name.casefold()] == self._answers[:1])
        return next(meant, None) or names[self._whims.integers(len(names))]

    def _step(self, names: list[str]) -> str | None:
        goal = SPACE.join(self._text.upper().split())
        if self._written == goal:
            return None
        symbol = goal[len(self._written)] if goal.startswith(self._written) else _ERASE
        return next((name for name in names if symbol in name), _BACK)

    def _take(self, result: str) -> None:
        if self._stage == "answer":
            del self._answers[:1]
        elif self._stage == "symbol" and result != _BACK:
            self._written = self._written[:-1] if result == _ERASE else self._written + result
