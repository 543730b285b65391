"""Cross, cue, bar and outcome, as a state machine that counts frames."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker
from stimuli.errors import DisplayError
from stimuli.imagery.commands import CLASSES, Bar, Cue, Look, Message, Outcome, bar_lengths
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

_GLIDE_S = 0.12
"""Decisions come ten times a second; the bar glides between them."""


class ImageryScene(Rehearsed[Look]):
    """There is a bar for each of `classes`, so none in a calibration."""

    def __init__(self, classes: Sequence[str] = ()) -> None:
        self._look = self._idle = Look(dict.fromkeys(classes, 0.0))
        self._goals: dict[str, float] = {}
        self._command: Cue | Outcome | Message | None = None
        self._cue: Cue | None = None
        self._due_frame = self._frame = 0

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if isinstance(command, Bar):
            self._goals = bar_lengths(command.scores)
        elif isinstance(command, Cue | Outcome | Message):
            self._command = command
        else:
            name = type(command).__name__
            raise DisplayError(tr("The imagery task does not know the command {name}.", name=name))

    def advance(self, frame: int) -> Sequence[Marker]:
        elapsed_s, self._frame = (frame - self._frame) / self._refresh_hz, frame
        if self._command:
            interrupted = self.stimulus_on()
            self._obey(self._command)
            return [Marker(0.0, TRIAL_ABORT)] if interrupted else []
        if self._cue and frame >= self._due_frame:
            return self._end_trial() if self.stimulus_on() else self._start_trial(self._cue)
        if self.stimulus_on():
            self._glide(1 - math.exp(-elapsed_s / _GLIDE_S))
        return []

    def appearance(self) -> Look:
        return self._look

    def stimulus_on(self) -> bool:
        return bool(self._cue and self._look.cue)

    def _likely_looks(self) -> Iterator[Look]:
        yield from (replace(self._idle, message=text) for text in (SAMPLE_TEXT, tr("Paused")))
        classes = tuple(self._idle.lengths)
        for cue in classes or CLASSES:
            yield from (replace(self._idle, cue=cue, result=result) for result in ("", *classes))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Look) -> None:
        from stimuli.imagery.painting import paint_look

        paint_look(painter, width, height, look)

    def _obey(self, command: Cue | Outcome | Message) -> None:
        self._command = self._cue = None
        if isinstance(command, Cue):
            self._cue, self._look = command, self._idle
            self._due_frame = self._frame + round(command.wait_s * self._refresh_hz)
        elif isinstance(command, Outcome):
            full = {name: float(name == command.result) for name in self._idle.lengths}
            self._look = Look(full, command.cue, command.result)
        else:
            self._look = replace(self._idle, message=command.text)

    def _start_trial(self, cue: Cue) -> list[Marker]:
        frames = max(1, round(cue.duration_s * self._refresh_hz))
        self._due_frame, self._look = self._frame + frames, replace(self._idle, cue=cue.label)
        texts = (f"imagery/{cue.label}", TRIAL_START)
        return [Marker(0.0, text, frames / self._refresh_hz) for text in texts]

    def _end_trial(self) -> list[Marker]:
        self._cue, self._look = None, replace(self._look, cue="")
        return [Marker(0.0, TRIAL_END)]

    def _glide(self, share: float) -> None:
        lengths = {
            name: round(length + share * (self._goals.get(name, 0.0) - length), 4)
            for name, length in self._look.lengths.items()
        }
        self._look = replace(self._look, lengths=lengths)
