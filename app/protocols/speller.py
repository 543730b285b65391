"""Calibration, copy spelling and free spelling on the matrix."""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.protocols.protocol import TaskProtocol
from app.protocols.writing import UNDO, Writing
from assets.translations import tr
from processing.markers import EDIT_UNDO, SELECT_ABORT, SELECT_END, SELECT_START, Marker
from processing.p300.decisions import Belief, Selection, Stopping
from processing.p300.schedule import rows_and_columns
from stimuli.matrix.commands import Page, Select

_RESULT_SHARE = 0.4  # Of the pause; the rest is for finding the next symbol.
_SETTLE_S = 1.0  # Lets the response to the last flash end before the screen changes.
_READING_S = 2.0


@dataclass(frozen=True)
class SpellerSettings:
    """`repetitions` is the exact number without `dynamic_stopping`, and the most with it."""

    flash_ms: int = 100
    interval_ms: int = 175
    pause_s: float = 2.5
    calibration_letters: int = 10
    calibration_repetitions: int = 10
    method: str = "default"
    dynamic_stopping: bool = True
    threshold: float = Stopping.threshold
    repetitions: int = 15

    @property
    def stopping(self) -> Stopping:
        return Stopping(self.threshold, None if self.dynamic_stopping else self.repetitions)

    @property
    def calibration_s(self) -> float:
        flashing_s = 12 * self.calibration_repetitions * self.interval_ms / 1000
        return self.calibration_letters * (flashing_s + self.pause_s + _SETTLE_S)


class _Selections(TaskProtocol):
    """Runs one selection after another. A pause abandons the selection, which is then redone."""

    def __init__(
        self, settings: SpellerSettings, writing: Writing, rng: np.random.Generator
    ) -> None:
        super().__init__()
        self.state = writing
        self._settings = settings
        self._rng = rng
        self._next_s = math.inf
        self._selecting = False
        self._started_s: float | None = None

    def resume(self, now_s: float) -> None:
        self._show(message=self._instruction())
        self._next_s = now_s + _READING_S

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
            return
        repetitions, lead_in_s = self._pace()
        interval_s = self._settings.interval_ms / 1000
        self._selecting = True
        self._show()
        self._outbox.append(
            Select(
                groups=rows_and_columns(self.state.rows, repetitions, self._rng),
                cue=goal[done] if goal else None,
                lead_in_s=lead_in_s,
                flash_s=min(self._settings.flash_ms / 1000, interval_s),
                interval_s=interval_s,
            )
        )

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text != SELECT_START:
            return
        if self._selecting:
            self._started_s = marker.time_s
        else:  # It was abandoned while on its way to the screen.
            self._outbox.append(Marker(max(now_s, marker.time_s), SELECT_ABORT))

    def _abandon(self, now_s: float) -> None:
        if self._started_s is not None:
            self._outbox.append(Marker(now_s, SELECT_ABORT))
        self._close_selection(math.inf)

    def _close_selection(self, next_s: float) -> None:
        self._selecting, self._started_s, self._next_s = False, None, next_s

    def _show(self, *, message: str = "", result: str | None = None) -> None:
        state = self.state
        goal, text = "".join(state.goal), "".join(state.symbols)
        self._outbox.append(Page(state.rows, goal, text, None, result, message))

    def _instruction(self) -> str:
        if self.state.goal:
            return tr("Look at the marked symbol and count its flashes")
        return tr("Look at the symbol you want and count its flashes")

    def _pace(self) -> tuple[int, float]:
        """The repetitions in a selection, and the time before its first flash."""
        raise NotImplementedError


class SpellerCalibration(_Selections):
    """Cues each symbol of the goal in turn, and shows no result."""

    def seen(self, marker: Marker, now_s: float) -> None:
        super().seen(marker, now_s)
        if marker.text == SELECT_END and self._started_s is not None:
            self.state = replace(self.state, symbols=self.state.goal[: len(self.state.symbols) + 1])
            self._close_selection(now_s + _SETTLE_S)

    def _pace(self) -> tuple[int, float]:
        return self._settings.calibration_repetitions, self._settings.pause_s


class Spelling(_Selections):
    """Writes what the decoder selects: the goal's length in copy spelling, or without end."""

    _began_s: float | None = None
    _paused = False

    def figures(self) -> dict[str, float]:
        state = self.state
        if not state.elapsed_s or not state.symbols:
            return {}
        figures = {"symbols_per_minute": state.correct_per_minute}
        return (
            {**figures, "accuracy": state.correct / len(state.symbols)} if state.goal else figures
        )

    def resume(self, now_s: float) -> None:
        self._paused = False
        super().resume(now_s)

    def pause(self, now_s: float) -> None:
        self._paused = True
        super().pause(now_s)

    def seen(self, marker: Marker, now_s: float) -> None:
        super().seen(marker, now_s)
        if marker.text == SELECT_START and self._began_s is None:
            # The first selection is charged a whole pause, like every other.
            self._began_s = marker.time_s - self._result_s

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, Belief | Selection) or output.started_s != self._started_s:
            return
        if isinstance(output, Belief):
            self.state = replace(self.state, probabilities=output.probabilities)
            return
        self._close_selection(now_s + self._result_s)
        chosen = (output.symbol,) if output.symbol else ()
        # Marked here and not by the scene, so that it is recorded even if the window has died.
        self._outbox += [Marker(now_s, f"result/{symbol}") for symbol in chosen]
        self._write(self.state.symbols + chosen, now_s)
        self._show(result=output.symbol, message="" if chosen else tr("Nothing was selected"))

    def order(self, what: str, now_s: float) -> None:
        if what != UNDO or not self.state.symbols:
            return
        self._abandon(now_s)
        self._outbox.append(Marker(now_s, EDIT_UNDO))
        self._write(self.state.symbols[:-1], now_s)
        self._show(message=tr("Paused") if self._paused else tr("The last symbol was undone"))
        self._next_s = now_s + _READING_S

    def _write(self, symbols: tuple[str, ...], now_s: float) -> None:
        elapsed_s = 0.0 if self._began_s is None else now_s - self._began_s
        self.state = replace(self.state, symbols=symbols, elapsed_s=elapsed_s)

    @property
    def _result_s(self) -> float:
        return _RESULT_SHARE * self._settings.pause_s

    def _pace(self) -> tuple[int, float]:
        return self._settings.repetitions, self._settings.pause_s - self._result_s
