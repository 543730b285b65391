"""Slow against fast movement: the cued trials, and the loop that shows and judges results."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from app.protocols.flicker import TrialCount
from app.protocols.protocol import TaskProtocol
from app.protocols.trials import Trials
from assets.translations import tr
from processing.imagery.loop import Choice, Judgement
from processing.imagery.tally import ACCEPT, REPEAT, Tally
from processing.markers import TRIAL_START, Marker
from processing.metrics import bits_per_selection
from stimuli.movement.commands import SPEEDS, Message, Move, Result

PREPARE_S, MOVE_S, RESULT_S = 2.0, 2.0, 1.0
TRIAL_S = PREPARE_S + MOVE_S
_READING_S = 6.0
_SETTLE_S = 0.5
_PATIENCE_S = 3.0
"""How long the decoder may take, before the trial is done again."""


def shuffled_speeds(count: int, rng: np.random.Generator) -> tuple[str, ...]:
    """In balanced blocks of eight: even wherever it is cut off, yet hard to foresee."""
    blocks = [rng.permutation(4 * SPEEDS) for _ in range(math.ceil(count / 8))]
    return tuple(str(label) for block in blocks for label in block)[:count]


class _CuedTask(Trials):
    def resume(self, now_s: float) -> None:
        advice = tr(
            "When the disc turns green, bend your right arm, or imagine it, at the speed named.\n"
            "Keep your eyes on the middle."
        )
        self._say(advice)
        self._next_s = now_s + _READING_S

    def _say(self, message: str) -> None:
        self._outbox.append(Message(message))


class MovementCalibration(_CuedTask):
    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self.state = TrialCount(0, len(labels))
        self._labels = labels

    def _next_move(self) -> Move | None:
        done = self.state.done
        return Move(self._labels[done], PREPARE_S, MOVE_S) if done < self.state.total else None

    def _moved(self, now_s: float) -> None:
        self.state = replace(self.state, done=self.state.done + 1)
        self._next_s = now_s + _SETTLE_S


@dataclass(frozen=True)
class Attempt:
    cue: str
    result: str
    accepted: bool


@dataclass(frozen=True)
class LoopState:
    """`recent` ends with the latest. `unread` counts the trials in a row that gave no result."""

    total: int = 0
    tally: Tally = field(default_factory=Tally)
    learned: int = 0
    unread: int = 0
    recent: tuple[Attempt, ...] = ()

    def after(self, attempt: Attempt, learned: bool = False) -> "LoopState":
        tally = self.tally.plus(attempt.cue != attempt.result, attempt.accepted)
        recent = (*self.recent[-11:], attempt)
        return LoopState(self.total, tally, self.learned + learned, 0, recent)


class ClosedLoop(_CuedTask):
    """Shows as many results as there are `labels`. One that is withdrawn is cued again."""

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self.state = LoopState(len(labels))
        self._labels = labels
        self._again = False
        self._onset_s: float | None = None
        self._shown_s: float | None = None
        self._result: str | None = None

    def figures(self) -> dict[str, float]:
        tally = self.state.tally
        if tally.p_err is None:
            return {}
        per_minute = 60 * tally.accepted / (tally.shown * (TRIAL_S + RESULT_S))
        bits = bits_per_selection(1 - tally.p_err, len(SPEEDS))
        return {"accuracy": 1 - tally.p_err, "bits_per_minute": bits * per_minute}

    def pause(self, now_s: float) -> None:
        super().pause(now_s)
        self._forget()

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == TRIAL_START and self._cued:
            self._onset_s = marker.time_s
        elif marker.kind == "feedback" and self._result:
            self._shown_s = marker.time_s
        super().seen(marker, now_s)

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Choice) and output.time_s == self._onset_s:
            self._result = output.label
            if not self._moving:
                self._show(now_s)
        elif isinstance(output, Judgement) and output.time_s == self._shown_s and self._result:
            attempt = Attempt(self._cue, self._result, output.accepted)
            self._outbox.append(Marker(now_s, ACCEPT if output.accepted else REPEAT))
            self.state, self._again = self.state.after(attempt, output.learned), not output.accepted
            self._next_s = output.time_s + RESULT_S
            self._forget()

    @property
    def _cue(self) -> str:
        return self._labels[self.state.tally.accepted]

    def _next_move(self) -> Move | None:
        if self._onset_s is not None:
            self.state, self._again = replace(self.state, unread=self.state.unread + 1), True
            self._forget()
        if self.state.tally.shown == self.state.total:
            return None
        return Move(self._cue, PREPARE_S, MOVE_S, self._again)

    def _moved(self, now_s: float) -> None:
        self._show(now_s)

    def _show(self, now_s: float) -> None:
        if self._result:
            self._outbox.append(Result(self._result))
        self._next_s = now_s + _PATIENCE_S

    def _forget(self) -> None:
        self._onset_s = self._shown_s = self._result = None


class MovementFollower(TaskProtocol):
    """Sets the decoder's choices against the cues of a signal that brings its own trials."""

    def __init__(self) -> None:
        super().__init__()
        self.state = LoopState()
        self._cues: dict[float, str] = {}

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.kind == "imagery":
            self._cues[marker.time_s] = marker.value

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Choice) and output.label and output.time_s in self._cues:
            self.state = self.state.after(Attempt(self._cues[output.time_s], output.label, True))
            self._outbox.append(Marker(now_s, f"result/{output.label}"))
