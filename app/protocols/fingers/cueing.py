"""Cues one finger after another."""

from collections.abc import Sequence

from app.protocols.fingers.settings import FingersSettings
from app.protocols.trials import Trials
from assets.translations import tr
from stimuli.fingers.commands import Cue, Message

_READING_S = 5.0


class Cueing(Trials):
    """On its own, the calibration."""

    def __init__(self, cues: Sequence[str], settings: FingersSettings) -> None:
        super().__init__()
        self.done, self.total = 0, len(cues)
        self._cues, self._settings = cues, settings

    def resume(self, now_s: float) -> None:
        self._say(tr("Bend and straighten the finger that lights up.\nKeep the others still."))
        self._next_s = now_s + _READING_S

    def _say(self, message: str) -> None:
        self._outbox.append(Message(message))

    def _next_move(self) -> Cue | None:
        return Cue(self._cues[self.done], self._settings.cue_s) if self.done < self.total else None

    def _moved(self, now_s: float) -> None:
        self.done += 1
        self._next_s = now_s + self._settings.rest_s
