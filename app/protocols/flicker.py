"""SSVEP calibration: cued trials on flickering targets."""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.decoding import Readiness
from processing.markers import REST, TRIAL_ABORT, TRIAL_END, Marker, frequency_name
from stimuli.flicker.commands import Flicker, Hold, Trial

WARNING_S = 5.0
_SETTLE_S = 1.0


def flicker_warning() -> str:
    return tr("Flicker is about to begin. It can provoke seizures. Esc stops it at once.")


@dataclass(frozen=True)
class TrialPlan:
    labels: tuple[str, ...]
    duration_s: float
    rest_s: float

    @classmethod
    def published(cls, flicker: Flicker, rng: np.random.Generator) -> "TrialPlan":
        """Eight trials of each class in random order (Duprès, Cabestaing and Rouillard 2014)."""
        return cls(tuple(rng.permutation(8 * _classes(flicker)).tolist()), 7.0, 4.0)

    @classmethod
    def short(cls, flicker: Flicker, rng: np.random.Generator, rounds: int = 8) -> "TrialPlan":
        """Rounds of one trial a class, so that it is balanced wherever it is cut off."""
        order = [label for _ in range(rounds) for label in rng.permutation(_classes(flicker))]
        return cls(tuple(map(str, order)), 5.0, 2.0)


def _classes(flicker: Flicker) -> list[str]:
    return [*map(frequency_name, flicker.frequencies_hz), REST]


@dataclass(frozen=True)
class TrialCount:
    done: int
    total: int
    accuracy: float | None = None


class FlickerCalibration(TaskProtocol):
    """Runs the plan, or as much of it as the decoder needs. An interrupted trial is redone."""

    def __init__(self, plan: TrialPlan) -> None:
        super().__init__()
        self.state = TrialCount(0, len(plan.labels))
        self._plan = plan
        self._next_s = math.inf
        self._under_way = False
        self._enough = False

    def resume(self, now_s: float) -> None:
        advice = tr("Look at the target that the arrow points to.")
        self._outbox.append(Hold(f"{flicker_warning()}\n{advice}"))
        self._next_s = now_s + WARNING_S

    def pause(self, now_s: float) -> None:
        self._interrupt(tr("Paused"), now_s)
        self._next_s = math.inf

    def tick(self, now_s: float) -> None:
        if now_s < self._next_s:
            return
        self._next_s = math.inf
        if self._enough or self.state.done == self.state.total:
            self.finished = True
        else:
            label = self._plan.labels[self.state.done]
            self._outbox.append(Trial(label, self._plan.rest_s, self._plan.duration_s))

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.kind == "ssvep":
            self._under_way = True
        elif marker.text == TRIAL_END and self._under_way:
            self._under_way = False
            self.state = replace(self.state, done=self.state.done + 1)
            self._next_s = now_s + (_SETTLE_S if self.state.done == self.state.total else 0.0)

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Readiness) and not self._enough:
            self.state = replace(self.state, accuracy=output.accuracy)
            if output.enough:
                self._enough = True
                self._interrupt(tr("That is enough. Thank you."), now_s)
                self._next_s = now_s + _SETTLE_S

    def _interrupt(self, message: str, now_s: float) -> None:
        if self._under_way:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._under_way = False
        self._outbox.append(Hold(message))
