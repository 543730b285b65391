"""Passes the predictions on, and names the finger that moved most in each cued trial."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.protocols.fingers.cueing import Cueing
from app.protocols.fingers.hand import fingers_of
from app.protocols.fingers.settings import FingersSettings
from app.protocols.protocol import TaskProtocol
from processing.fingers.features import STEP_S
from processing.fingers.live import Prediction, control_marker, flexion, targets_of
from processing.fingers.scores import correlation
from processing.markers import TRIAL_ABORT, Marker
from processing.metrics import bits_per_selection
from processing.model_file import Model
from stimuli.fingers.commands import FINGERS, Pose

SHOWN_S = 20.0
_REACTION_S = 0.4


@dataclass(frozen=True)
class HandState:
    """`recent` ends with the latest prediction. `trials` counts those that gave a result."""

    model: Model
    recent: tuple[Prediction, ...] = ()
    hits: int = 0
    trials: int = 0


class Following(TaskProtocol):
    """On its own, it follows a signal that brings its own cues, or none."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.state = HandState(model)
        self._places = fingers_of(targets_of(model))
        self._open: deque[Marker] = deque()
        self._steps = 0

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.kind == "fingers" and marker.value in self._places:
            if marker.duration_s > _REACTION_S + 2 * STEP_S:
                self._open.append(marker)
        elif marker.text == TRIAL_ABORT:
            self._open = deque(own for own in self._open if not _covers(own, marker.time_s))

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, Prediction):
            return
        recent = (*self.state.recent[1 - round(SHOWN_S / STEP_S) :], output)
        self.state, self._steps = replace(self.state, recent=recent), self._steps + 1
        if self._steps % 2:
            self._outbox.append(control_marker(self.state.model, output))
        while self._open and output.time_s > self._open[0].time_s + self._open[0].duration_s:
            self._decide(self._open.popleft(), output.time_s)

    def _decide(self, cue: Marker, time_s: float) -> None:
        state, start_s = self.state, cue.time_s + _REACTION_S
        during = [own for own in state.recent if own.time_s > start_s and _covers(cue, own.time_s)]
        edges_s = [start_s, *(own.time_s for own in during), cue.time_s + cue.duration_s]
        if not during or np.diff(edges_s).max() > 2 * STEP_S:
            return
        bent = flexion(state.model, np.mean([own.values for own in during], axis=0))
        finger = max(self._places, key=lambda own: bent[self._places[own]])
        self._outbox.append(Marker(time_s, f"result/{finger}"))
        self.state = replace(
            state, hits=state.hits + (finger == cue.value), trials=state.trials + 1
        )


class Moving(Following):
    """Cues the fingers, and shows the subject the decoded hand."""

    def __init__(self, model: Model, cues: Sequence[str], settings: FingersSettings) -> None:
        super().__init__(model)
        self.cueing = Cueing(cues, settings)
        self._trial_s = settings.trial_s
        self._pairs: list[tuple[tuple[float, ...], tuple[float, ...]]] = []
        self._paused = False

    def take_outbox(self) -> list[object]:
        return [*self.cueing.take_outbox(), *super().take_outbox()]

    def figures(self) -> dict[str, float]:
        """A trial that gave no result costs its time, and conveys nothing."""
        state, figures = self.state, {}
        if state.trials and len(self._places) > 1:
            accuracy = state.hits / state.trials
            minutes = max(self.cueing.done, state.trials) * self._trial_s / 60
            bits = bits_per_selection(accuracy, len(self._places)) * state.trials
            figures = {"accuracy": accuracy, "bits_per_minute": bits / minutes}
        if state.trials and self._pairs:
            true, predicted = np.transpose(self._pairs, (1, 2, 0))
            if found := [
                correlation(a, b) for a, b in zip(true, predicted, strict=True) if np.ptp(a)
            ]:
                figures["correlation"] = float(np.mean(found))
        return figures

    def resume(self, now_s: float) -> None:
        self._paused = False
        self.cueing.resume(now_s)

    def pause(self, now_s: float) -> None:
        self._paused = True
        self._open.clear()
        self.cueing.pause(now_s)

    def tick(self, now_s: float) -> None:
        self.cueing.tick(now_s)
        self.finished = self.cueing.finished

    def seen(self, marker: Marker, now_s: float) -> None:
        if not self._paused:
            super().seen(marker, now_s)
        self.cueing.seen(marker, now_s)

    def concluded(self, output: object, now_s: float) -> None:
        if self._paused or not isinstance(output, Prediction):
            return
        super().concluded(output, now_s)
        if all(map(math.isfinite, output.true)):
            self._pairs.append((output.true, output.values))
        bent, places = flexion(self.state.model, np.array(output.values)), self._places
        pose = (float(bent[places[own]]) if own in places else 0.0 for own in FINGERS)
        self._outbox.append(Pose(tuple(pose)))


def _covers(cue: Marker, time_s: float) -> bool:
    return cue.time_s <= time_s <= cue.time_s + cue.duration_s
