"""The ball's crossing, as a state machine that counts frames."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import TRIAL_ABORT, Marker
from stimuli.cursor.commands import EDGE, Land, Message, Serve, Steer
from stimuli.errors import DisplayError
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

_EASING_S = 0.08
"""Heights come ten times a second; the ball glides to each."""


@dataclass(frozen=True)
class Court:
    """What a frame shows. Without a `target` there is no ball. `share` is its way across."""

    target: int = 0
    targets: int = 0
    share: float = 0.0
    height: float = 0.0
    hit: bool | None = None
    text: str = ""


class CursorScene(Rehearsed[Court]):
    def __init__(self) -> None:
        self._commands: list[Serve | Steer | Land | Message] = []
        self._court = Court()
        self._serve: Serve | None = None
        self._flying = False
        self._frame = self._launch_frame = 0
        self._height = 0.0

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if not isinstance(command, Serve | Steer | Land | Message):
            raise DisplayError(
                tr("The cursor task does not know the command {name}.", name=type(command).__name__)
            )
        self._commands.append(command)

    def advance(self, frame: int) -> Sequence[Marker]:
        commands, self._commands = self._commands, []
        texts = [text for command in commands for text in self._obey(command, frame)]
        if self._serve and frame >= self._launch_frame:
            texts += self._cross(self._serve, frame)
        if away := self._court.height - self._height:
            away *= math.exp((self._frame - frame) / (_EASING_S * self._refresh_hz))
            self._court = replace(self._court, height=self._height + away * (abs(away) > 1e-3))
        self._frame = frame
        return [Marker(0.0, text) for text in texts]

    def appearance(self) -> Court:
        return self._court

    def _likely_looks(self) -> Iterator[Court]:
        yield from (Court(text=text) for text in (SAMPLE_TEXT, tr("Paused")))
        yield from (Court(1, 2, hit=hit, text=SAMPLE_TEXT[:26]) for hit in (None, True, False))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Court) -> None:
        from stimuli.cursor.painting import paint_court

        paint_court(painter, width, height, look)

    def _obey(self, command: Serve | Steer | Land | Message, frame: int) -> list[str]:
        if isinstance(command, Steer):
            self._height = command.height
            return []
        if isinstance(command, Land):
            self._court = replace(self._court, hit=command.hit)
            return []
        cut_short = [TRIAL_ABORT] if self._flying else []
        self._serve, self._flying, self._height = None, False, 0.0
        if isinstance(command, Message):
            self._court = Court(text=command.text)
            return cut_short
        self._serve = command
        self._launch_frame = frame + round(command.preview_s * self._refresh_hz)
        self._court = Court(command.target, command.targets, text=command.hint)
        return [*cut_short, f"cursor/ready targets={command.targets}", f"cue/{command.target}"]

    def _cross(self, serve: Serve, frame: int) -> list[str]:
        if not self._flying:
            self._flying, self._launch_frame = True, frame
            rules = f"ball={serve.number} targets={serve.targets} seconds={serve.flight_s:g}"
            return [f"cursor/launch {rules}"]
        share = min(1.0, (frame - self._launch_frame) / (serve.flight_s * self._refresh_hz))
        self._court = replace(self._court, share=share)
        if share < 1:
            return []
        self._serve, self._flying = None, False
        return [EDGE]
