"""Plays the cursor task: imagines moving the hands to lower the ball, and rests to lift it."""

from collections import deque
from contextlib import suppress

from hardware.sources.simulator.motor import MotorCortex
from processing.markers import TRIAL_ABORT, Marker

NOTICING_S = 0.15
"""From the screen to a decision. The cortex adds its own reaction time."""
_GLANCES, _FORESIGHT = 4, 1.5
"""The ball's course over its last few heights is carried on, this many times as far."""


class CursorPlayer:
    """Pushes all the way for the top and the bottom target, and steers for one in between."""

    def __init__(self, cortex: MotorCortex) -> None:
        self._cortex = cortex
        self._targets = 0
        self._goal: float | None = None
        self._heights: deque[float] = deque(maxlen=_GLANCES)
        self._imagining = False

    def see(self, marker: Marker) -> None:
        if not (self._targets or marker.kind == "cursor"):
            return
        with suppress(KeyError, ValueError, OverflowError):  # A person ignores what is garbled.
            self._watch(marker)

    def _watch(self, marker: Marker) -> None:
        if marker.text.startswith("cursor/ready "):
            self._targets = int(marker.fields["targets"])
        elif not self._targets:
            return
        elif marker.kind == "cue":
            target = int(marker.value)
            middle = 1 - (2 * target - 1) / self._targets
            self._goal = middle if 1 < target < self._targets else None
            self._heights.clear()
            self._decide(marker.time_s, middle < 0)
        elif marker.kind == "control" and self._goal is not None:
            self._heights.append(height := marker.fields["height"])
            heading = height + _FORESIGHT * (height - self._heights[0])
            self._decide(marker.time_s, heading > self._goal)
        elif marker.text in ("cursor/edge", TRIAL_ABORT, "task/pause"):
            self._targets, self._goal = 0, None
            self._decide(marker.time_s, False)

    def _decide(self, seen_s: float, imagining: bool) -> None:
        if imagining != self._imagining:
            self._imagining = imagining
            self._cortex.imagine(seen_s + NOTICING_S, *(("left", "right") if imagining else ()))
