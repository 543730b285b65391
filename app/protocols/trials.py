"""What the tasks that cue one movement at a time have in common."""

import math

from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker


class Trials(TaskProtocol):
    """Gives the scene its next trial at `_next_s`. An interrupted trial is done again."""

    def __init__(self) -> None:
        super().__init__()
        self._next_s = math.inf
        self._cued = self._moving = False

    def pause(self, now_s: float) -> None:
        if self._moving:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._say(tr("Paused"))
        self._next_s, self._cued, self._moving = math.inf, False, False

    def tick(self, now_s: float) -> None:
        if now_s < self._next_s:
            return
        self._next_s = math.inf
        if move := self._next_move():
            self._outbox.append(move)
            self._cued = True
        else:
            self.finished = True

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == TRIAL_START and self._cued:
            self._moving = True
        elif marker.text == TRIAL_END and self._moving:
            self._cued = self._moving = False
            self._moved(now_s)

    def _say(self, message: str) -> None:
        raise NotImplementedError

    def _next_move(self) -> object:
        """The scene's command for the next trial; None after the last."""
        raise NotImplementedError

    def _moved(self, now_s: float) -> None:
        raise NotImplementedError
