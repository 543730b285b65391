"""Cues one finger after another."""

import math
from collections.abc import Sequence

from app.protocols.fingers.settings import FingersSettings
from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker
from stimuli.fingers.commands import Cue, Message

_READING_S = 5.0


class Cueing(TaskProtocol):
    """On its own, the calibration. An interrupted trial is done again."""

    def __init__(self, cues: Sequence[str], settings: FingersSettings) -> None:
        super().__init__()
        self.done, self.total = 0, len(cues)
        self._cues, self._settings = cues, settings
        self._next_s = math.inf
        self._cued = self._moving = False

    def resume(self, now_s: float) -> None:
        advice = tr("Bend and straighten the finger that lights up.\nKeep the others still.")
        self._outbox.append(Message(advice))
        self._next_s = now_s + _READING_S

    def pause(self, now_s: float) -> None:
        if self._moving:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._outbox.append(Message(tr("Paused")))
        self._next_s, self._cued, self._moving = math.inf, False, False

    def tick(self, now_s: float) -> None:
        if now_s >= self._next_s:
            self._next_s, self._cued = math.inf, self.done < self.total
            self.finished = not self._cued
            if self._cued:
                self._outbox.append(Cue(self._cues[self.done], self._settings.cue_s))

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == TRIAL_START and self._cued:
            self._moving = True
        elif marker.text == TRIAL_END and self._moving:
            self._cued = self._moving = False
            self.done += 1
            self._next_s = now_s + self._settings.rest_s
