"""Calibration of the error detector: results of which a known share are wrong."""

import math
from dataclasses import replace

import numpy as np

from app.protocols.flicker import TrialCount
from app.protocols.protocol import TaskProtocol
from app.protocols.writing import CLASSIC_ROWS
from assets.translations import tr
from stimuli.matrix.commands import Page

WRONG_SHARE = 0.25
_READING_S = 5.0
_CUE_S = (1.3, 1.8)  # It varies, so that the result cannot be timed.
_RESULT_S = 1.3


class FeedbackCalibration(TaskProtocol):
    """Points out a symbol, then shows that one or another as the speller shows a result."""

    def __init__(self, trials: int, rng: np.random.Generator) -> None:
        super().__init__()
        self.state = TrialCount(0, trials)
        self._rng = rng
        self._wrong = rng.permutation(np.arange(trials) < round(WRONG_SHARE * trials))
        self._next_s = math.inf
        self._result: Page | None = None

    def resume(self, now_s: float) -> None:
        message = tr("Look at the marked symbol, then see whether the result is the same")
        self._outbox.append(Page(CLASSIC_ROWS, message=message))
        self._next_s, self._result = now_s + _READING_S, None

    def pause(self, now_s: float) -> None:
        self._outbox.append(Page(CLASSIC_ROWS, message=tr("Paused")))

    def tick(self, now_s: float) -> None:
        if now_s < self._next_s:
            return
        if self._result:
            self._outbox.append(self._result)
            self._next_s, self._result = now_s + _RESULT_S, None
            self.state = replace(self.state, done=self.state.done + 1)
        elif self.state.done == self.state.total:
            self.finished = True
        else:
            cue, other = self._rng.choice(np.ravel(CLASSIC_ROWS), 2, replace=False).tolist()
            shown, verdict = (other, "error") if self._wrong[self.state.done] else (cue, "correct")
            self._outbox.append(Page(CLASSIC_ROWS, goal=cue, cue=cue))
            self._result = Page(
                CLASSIC_ROWS, cue, shown, result=shown, markers=(f"feedback/{verdict}",)
            )
            self._next_s = now_s + self._rng.uniform(*_CUE_S)
