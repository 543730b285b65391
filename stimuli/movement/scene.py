"""Cue, go signal and result, as a state machine that counts frames."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker
from stimuli.errors import DisplayError
from stimuli.movement.commands import SPEEDS, Message, Move, Result, speed_name
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

Stage = tuple[str, str, str]
"""The stage (`cue`, `go`, `wait`, `result` or `message`), its word, and a caption."""


class MovementScene(Rehearsed[Stage]):
    """The go signal looks the same for every movement, so the eyes cannot give the class away."""

    def __init__(self) -> None:
        self._command: Move | Result | Message | None = None
        self._move: Move | None = None
        self._due_frame = 0
        self._look = ("wait", "", "")

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if not isinstance(command, Move | Result | Message):
            raise DisplayError(
                tr(
                    "The movement task does not know the command {name}.",
                    name=type(command).__name__,
                )
            )
        self._command = command

    def advance(self, frame: int) -> Sequence[Marker]:
        if self._command:
            command, self._command = self._command, None
            cut_short = [Marker(0.0, TRIAL_ABORT)] if self._look[0] == "go" else []
            return [*cut_short, *self._obey(command, frame)]
        if not self._move or frame < self._due_frame:
            return []
        if self._look[0] == "go":
            self._move, self._look = None, ("wait", "", "")
            return [Marker(0.0, TRIAL_END)]
        frames = max(1, round(self._move.duration_s * self._refresh_hz))
        self._due_frame, self._look = frame + frames, ("go", "", "")
        texts = (f"imagery/{self._move.label}", TRIAL_START)
        return [Marker(0.0, text, frames / self._refresh_hz) for text in texts]

    def appearance(self) -> Stage:
        return self._look

    def stimulus_on(self) -> bool:
        return self._look[0] in ("go", "result")

    def _likely_looks(self) -> Iterator[Stage]:
        yield from (("message", "", text) for text in (SAMPLE_TEXT, tr("Paused")))
        yield "go", "", ""
        for word in map(speed_name, SPEEDS):
            yield from (("cue", word, tr("Get ready")), ("result", word, tr("Evoke read")))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Stage) -> None:
        from stimuli.movement.painting import paint_stage

        paint_stage(painter, width, height, *look)

    def _obey(self, command: Move | Result | Message, frame: int) -> list[Marker]:
        self._move = None
        if isinstance(command, Result):
            self._look = ("result", speed_name(command.label), tr("Evoke read"))
            return [Marker(0.0, f"result/{command.label}"), Marker(0.0, "feedback/shown")]
        if isinstance(command, Move):
            self._move = command
            self._due_frame = frame + round(command.prepare_s * self._refresh_hz)
            caption = tr("Once more") if command.again else tr("Get ready")
            self._look = ("cue", speed_name(command.label), caption)
        else:
            self._look = ("message", "", command.text)
        return []
