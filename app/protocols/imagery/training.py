"""Cued trials in which the subject sees the bar, and then how the trial was read."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.protocols.imagery.bar import BarFollower
from app.protocols.imagery.cued import READING_S, CuedTrials
from app.protocols.imagery.results import Attempt
from processing.metrics import bits_per_selection
from stimuli.imagery.commands import Bar, Cue, Outcome

OUTCOME_S = 1.0
_PATIENCE_S = 3.0
"""How long the decoder may take, before the trial is done again."""


class Training(CuedTrials, BarFollower):
    """A trial that gives no result is cued again."""

    def __init__(self, cues: Sequence[Cue], classes: Sequence[str], window_s: float) -> None:
        super().__init__(classes, window_s)
        self.state = replace(self.state, total=len(cues))
        self._cues = cues
        self._awaiting = False
        self._spent_s = 0.0
        self._counted_to_s = math.inf

    def figures(self) -> dict[str, float]:
        if not (trials := self._done()):
            return {}
        accuracy = self.state.hits / trials
        bits = trials * bits_per_selection(accuracy, len(self.state.classes))
        return {"accuracy": accuracy, "bits_per_minute": 60 * bits / self._spent_s}

    def resume(self, now_s: float) -> None:
        super().resume(now_s)
        self._reader.forget()
        self._counted_to_s = now_s + READING_S

    def pause(self, now_s: float) -> None:
        super().pause(now_s)
        self._awaiting = False

    def concluded(self, output: object, now_s: float) -> None:
        if not self._paused:
            super().concluded(output, now_s)

    def tick(self, now_s: float) -> None:
        if now_s > self._counted_to_s:
            self._spent_s += now_s - self._counted_to_s
            self._counted_to_s = now_s
        if self._awaiting and now_s >= self._next_s:
            self._reader.forget()
            self._count(Attempt(self._cues[self._done()].label, None, now_s), now_s)
        super().tick(now_s)

    def _done(self) -> int:
        return len(self.state.attempts)

    def _ended(self, now_s: float) -> None:
        self._awaiting, self._next_s = True, now_s + _PATIENCE_S

    def _show(self, scores: Mapping[str, float], command: str | None, cue: str) -> None:
        super()._show(scores, command, cue)
        self._outbox.append(Bar(scores))

    def _judge(self, now_s: float) -> None:
        if self._awaiting:  # Before `trial/end`, an outcome would cut the cue short.
            super()._judge(now_s)

    def _count(self, attempt: Attempt, now_s: float) -> None:
        super()._count(attempt, now_s)
        self._awaiting, self._next_s = False, now_s
        if attempt.result:
            self._outbox.append(Outcome(attempt.cue, attempt.result))
            self._next_s += OUTCOME_S
