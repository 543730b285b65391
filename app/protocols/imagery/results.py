"""Turns the decoder's windows into one result for each cued trial."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from processing.decoding import WindowDecision
from processing.markers import TRIAL_ABORT, TRIAL_END, Marker

REACTION_S = 0.5
_USUAL_TRIAL_S = 4.0
"""For a cue that has no duration, and no `trial/end` before then."""
_LONGEST_STEP_S = 0.25
"""Windows further apart than this have missing or unusable samples between them."""
_KEPT_WINDOWS = 600


@dataclass(frozen=True)
class Attempt:
    """`result` is None if the signal was not whole."""

    cue: str
    result: str | None
    end_s: float


class TrialReader:
    """The result is the class with the highest mean score, over the windows within the trial.

    A cue may come before or after its windows. Those of other classes than `classes` are ignored.
    """

    def __init__(self, classes: Sequence[str], window_s: float) -> None:
        self._classes, self._window_s = classes, window_s
        self._cues: list[Marker] = []
        self._windows: deque[WindowDecision] = deque(maxlen=_KEPT_WINDOWS)

    def see(self, marker: Marker) -> None:
        if marker.kind == "imagery" and marker.value in self._classes:
            self._cues.append(replace(marker, duration_s=marker.duration_s or _USUAL_TRIAL_S))
        elif self._cues and (lasted_s := marker.time_s - self._cues[-1].time_s) >= 0:
            cut_short = lasted_s < self._cues[-1].duration_s
            if cut_short and marker.text == TRIAL_ABORT:
                self._cues.pop()
            elif cut_short and marker.text == TRIAL_END:
                self._cues[-1] = replace(self._cues[-1], duration_s=lasted_s)

    def hear(self, decision: WindowDecision) -> None:
        self._windows.append(decision)

    def forget(self) -> None:
        self._cues.clear()

    def cue_at(self, time_s: float) -> str:
        """The class that was cued at this time, among the trials not yet taken."""
        return next((own.value for own in self._cues if own.time_s <= time_s < _end_s(own)), "")

    def take(self) -> list[Attempt]:
        """The trials whose last window has come."""
        attempts = []
        while self._cues and self._windows and self._windows[-1].time_s >= _end_s(self._cues[0]):
            cue = self._cues.pop(0)
            attempts.append(Attempt(cue.value, self._result(cue), _end_s(cue)))
        return attempts

    def _result(self, cue: Marker) -> str | None:
        end_s = _end_s(cue)
        first_s = min(cue.time_s + REACTION_S + self._window_s, end_s - _LONGEST_STEP_S)
        windows = [own for own in self._windows if first_s <= own.time_s <= end_s]
        steps = pairwise([first_s, *(own.time_s for own in windows), end_s])
        if not windows or any(later - earlier > _LONGEST_STEP_S for earlier, later in steps):
            return None
        return max(self._classes, key=lambda name: sum(own.scores[name] for own in windows))


def _end_s(cue: Marker) -> float:
    return cue.time_s + cue.duration_s
