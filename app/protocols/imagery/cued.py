"""Cued trials of imagined movement, without feedback."""

import math
from collections.abc import Sequence

from app.protocols.flicker import TrialCount
from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker
from stimuli.imagery.commands import Cue, Message

READING_S = 6.0
SETTLE_S = 0.5


class CuedTrials(TaskProtocol):
    """Shows `cues` in turn. An interrupted one is shown again."""

    def __init__(self, cues: Sequence[Cue]) -> None:
        super().__init__()
        self._cues = cues
        self._next_s = math.inf
        self._expected = TRIAL_START
        self._paused = True

    def resume(self, now_s: float) -> None:
        self._outbox.append(Message(self._advice()))
        self._next_s, self._paused = now_s + READING_S, False

    def pause(self, now_s: float) -> None:
        if self._expected == TRIAL_END:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._outbox.append(Message(tr("Paused")))
        self._next_s, self._expected, self._paused = math.inf, TRIAL_START, True

    def tick(self, now_s: float) -> None:
        if now_s >= self._next_s:
            self._next_s = math.inf
            self.finished = self._done() >= len(self._cues)
            if not self.finished:
                self._outbox.append(self._cues[self._done()])

    def seen(self, marker: Marker, now_s: float) -> None:
        if self._paused or marker.text != self._expected:
            return
        self._expected = TRIAL_END if marker.text == TRIAL_START else TRIAL_START
        if marker.text == TRIAL_END:
            self._ended(now_s)

    def _advice(self) -> str:
        return tr(
            "While a hand or the feet are shown, imagine the feeling of moving them, again and "
            "again.\nOtherwise, relax. Do not move, and keep your eyes on the middle."
        )

    def _done(self) -> int:
        raise NotImplementedError

    def _ended(self, now_s: float) -> None:
        raise NotImplementedError


class ImageryCalibration(CuedTrials):
    def __init__(self, cues: Sequence[Cue]) -> None:
        super().__init__(cues)
        self.state = TrialCount(0, len(cues))

    def _done(self) -> int:
        return self.state.done

    def _ended(self, now_s: float) -> None:
        self.state = TrialCount(self.state.done + 1, self.state.total)
        self._next_s = now_s + SETTLE_S
