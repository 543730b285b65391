"""Cued trials of imagined movement, and the calibration that is made of them."""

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
    """Shows `_cues` in turn, each at `_next_s`. An interrupted one is shown again."""

    _cues: Sequence[Cue]
    _next_s = math.inf
    _paused = True
    _under_way = False

    def resume(self, now_s: float) -> None:
        super().resume(now_s)
        advice = tr(
            "While a hand or the feet are shown, imagine the feeling of moving them.\n"
            "Otherwise, relax. Do not move, and keep your eyes on the middle."
        )
        self._outbox.append(Message(advice))
        self._next_s, self._paused = now_s + READING_S, False

    def pause(self, now_s: float) -> None:
        super().pause(now_s)
        if self._under_way:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._outbox.append(Message(tr("Paused")))
        self._next_s, self._under_way, self._paused = math.inf, False, True

    def tick(self, now_s: float) -> None:
        super().tick(now_s)
        if now_s >= self._next_s:
            self._next_s = math.inf
            self.finished = self._done() >= len(self._cues)
            if not self.finished:
                self._outbox.append(self._cues[self._done()])

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == TRIAL_START and self._paused:  # It began as the pause did.
            self._outbox.append(Marker(max(now_s, marker.time_s), TRIAL_ABORT))
        elif marker.text == TRIAL_START:
            self._under_way = True
        elif marker.text == TRIAL_END and self._under_way:
            self._under_way = False
            self._ended(now_s)
        super().seen(marker, now_s)

    def _done(self) -> int:
        raise NotImplementedError

    def _ended(self, now_s: float) -> None:
        raise NotImplementedError


class ImageryCalibration(CuedTrials):
    def __init__(self, cues: Sequence[Cue]) -> None:
        super().__init__()
        self.state = TrialCount(0, len(cues))
        self._cues = cues

    def _done(self) -> int:
        return self.state.done

    def _ended(self, now_s: float) -> None:
        self.state = TrialCount(self.state.done + 1, self.state.total)
        self._next_s = now_s + SETTLE_S
