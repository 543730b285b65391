"""What every task on the matrix has in common: one selection after another."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from app.protocols.protocol import TaskProtocol
from app.protocols.writing import Writing
from assets.translations import tr
from processing.markers import SELECT_ABORT, SELECT_START, Marker, prior_text
from processing.p300.decisions import Stopping
from processing.p300.planning import Planner, planner
from stimuli.matrix.commands import Page, Select

SETTLE_S = 1.0
"""Lets the response to the last flash end before the screen changes."""
READING_S = 2.0
_FLASHES_A_REPETITION = 12
_DECODER_LAG_S = 0.75


@dataclass(frozen=True)
class SpellerSettings:
    """`repetitions` is the exact number without `dynamic_stopping`, and the most with it.

    With `end_early`, calibration stops short of its letters once it is good enough.
    """

    flash_ms: int = 100
    interval_ms: int = 175
    pause_s: float = 2.5
    schedule: str = "rows"
    calibration_letters: int = 10
    calibration_repetitions: int = 10
    end_early: bool = True
    method: str = "default"
    dynamic_stopping: bool = True
    threshold: float = Stopping.threshold
    repetitions: int = 15
    catch_errors: bool = False

    @property
    def stopping(self) -> Stopping:
        return Stopping(self.threshold, None if self.dynamic_stopping else self.repetitions)

    @property
    def calibration_s(self) -> float:
        flashes = _FLASHES_A_REPETITION * self.calibration_repetitions
        return self.calibration_letters * (
            flashes * self.interval_ms / 1000 + self.pause_s + SETTLE_S
        )


class Selections(TaskProtocol):
    """A pause abandons the selection under way, which is then redone."""

    def __init__(
        self, settings: SpellerSettings, writing: Writing, rng: np.random.Generator
    ) -> None:
        super().__init__()
        self.state = writing
        self._settings = settings
        self._rng = rng
        self._next_s = math.inf
        self._planner: Planner | None = None
        self._started_s: float | None = None

    def resume(self, now_s: float) -> None:
        self._show(message=self._instruction())
        self._next_s = now_s + READING_S

    def pause(self, now_s: float) -> None:
        self._abandon(now_s)
        self._show(message=tr("Paused"))

    def tick(self, now_s: float) -> None:
        if now_s < self._next_s:
            return
        self._next_s = math.inf
        goal, done = self.state.goal, len(self.state.symbols)
        if goal and done >= len(goal):
            self.finished = True
        else:
            self._begin(goal[done] if goal else None, now_s)

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text != SELECT_START:
            return
        if self._planner:
            self._started_s = marker.time_s
        else:  # It was abandoned while on its way to the screen.
            self._outbox.append(Marker(max(now_s, marker.time_s), SELECT_ABORT))

    def _begin(self, cue: str | None, now_s: float) -> None:
        raise NotImplementedError

    def _take_prior(self) -> Mapping[str, float] | None:
        """The symbols' weights for the selection that begins; None if all are alike."""
        return None

    def _select(self, cue: str | None, repetitions: int, lead_in_s: float, now_s: float) -> None:
        prior = self._take_prior()
        interval_s = self._settings.interval_ms / 1000
        self._planner = planner(
            self._settings.schedule,
            self.state.rows,
            prior,
            self._rng,
            _FLASHES_A_REPETITION * repetitions,
            lag_flashes=round(_DECODER_LAG_S / interval_s),
        )
        if prior:
            self._outbox.append(Marker(now_s, prior_text(prior)))
        self._show()
        groups, flash_s = self._planner.first(), min(self._settings.flash_ms / 1000, interval_s)
        self._outbox.append(
            Select(groups, cue, lead_in_s, flash_s, interval_s, not self._planner.complete)
        )

    def _abandon(self, now_s: float) -> None:
        if self._started_s is not None:
            self._outbox.append(Marker(now_s, SELECT_ABORT))
        self._close_selection(math.inf)

    def _close_selection(self, next_s: float) -> None:
        self._planner, self._started_s, self._next_s = None, None, next_s

    def _show(
        self, *, message: str = "", result: str | None = None, markers: tuple[str, ...] = ()
    ) -> None:
        state = self.state
        goal, text, labels = (
            "".join(state.goal),
            "".join(state.symbols),
            tuple(state.labels.items()),
        )
        self._outbox.append(Page(state.rows, goal, text, None, result, message, markers, labels))

    def _instruction(self) -> str:
        if self.state.goal:
            return tr("Look at the marked symbol and count its flashes")
        return tr("Look at the symbol you want and count its flashes")
