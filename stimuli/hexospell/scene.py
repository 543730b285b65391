"""The hexagons and their arrow, as a state machine that counts frames."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle
from string import ascii_uppercase
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import SPACE, Marker
from stimuli.errors import DisplayError
from stimuli.hexospell.commands import (
    ARROW,
    BETWEEN_HEXAGONS,
    BOARD,
    CHOSEN,
    TEXT,
    Board,
    Choose,
    Hexagons,
    Message,
    Point,
    View,
)
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

GLIDE_S = 0.1
"""The time between two decisions, over which the arrow moves smoothly."""


class HexScene(Rehearsed[View]):
    def __init__(self) -> None:
        self._view = View()
        self._commands: list[Board | Point | Choose | Message] = []
        self._glide: tuple[int, View, Point] | None = None

    def begin(self, refresh_hz: float) -> None:
        self._glide_frames = max(1, round(GLIDE_S * refresh_hz))

    def handle(self, command: object) -> None:
        if not isinstance(command, Board | Point | Choose | Message):
            raise DisplayError(
                tr("Hex-o-Spell does not know the command {name}.", name=type(command).__name__)
            )
        self._commands.append(command)

    def advance(self, frame: int) -> Sequence[Marker]:
        commands, self._commands = self._commands, []
        texts = [text for command in commands for text in self._obey(command, frame)]
        if self._glide:
            began, origin, target = self._glide
            share = min(1.0, (frame - began + 1) / self._glide_frames)
            turn_deg = (target.angle_deg - origin.angle_deg) % 360
            self._view = replace(
                self._view,
                angle_deg=target.angle_deg - (1 - share) * turn_deg,
                length=target.length - (1 - share) * (target.length - origin.length),
            )
            if share == 1:
                self._glide = None
        return [Marker(0.0, text) for text in texts]

    def appearance(self) -> View:
        return self._view

    def _likely_looks(self) -> Iterator[View]:
        yield from (View(message=text) for text in (tr("Get ready"), tr("Paused")))
        groups = [tuple(ascii_uppercase[first : first + 5]) for first in range(0, 25, 5)]
        groups.append(("Z", tr("Space"), tr("Delete"), tr("Speak")))
        back = "↩ " + tr("Go back")
        spreads: list[Hexagons] = [tuple((label,) for label in (*own, back)) for own in groups]
        for labels in (tuple(groups), *spreads):
            for place, goal in zip(range(6), cycle(("", ascii_uppercase))):
                board = Board((), labels, 0, ascii_uppercase, goal, SAMPLE_TEXT)
                yield from (View(board, 60 * place, stage=own) for own in ("steer", "chosen"))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: View) -> None:
        from stimuli.hexospell.painting import paint_view

        paint_view(painter, width, height, look)

    def _obey(self, command: Board | Point | Choose | Message, frame: int) -> list[str]:
        view, self._glide = self._view, None
        if isinstance(command, Point):
            self._view, self._glide = replace(view, stage="steer"), (frame, view, command)
            return [f"{ARROW} angle_deg={command.angle_deg:.1f} length={command.length:.2f}"]
        if isinstance(command, Board):
            self._view = View(command, command.angle_deg)
            names = f" {BETWEEN_HEXAGONS} ".join(" ".join(own) for own in command.hexagons)
            return [_text_marker(command.text), f"{BOARD} {names} angle_deg={command.angle_deg:g}"]
        if isinstance(command, Choose):
            angle_deg = 360 * command.hexagon / len(view.board.hexagons)
            self._view = View(replace(view.board, text=command.text), angle_deg, 1.0, "chosen")
            names = " ".join(view.board.hexagons[command.hexagon])
            return [f"{CHOSEN} {names}".strip(), _text_marker(command.text)]
        self._view = View(view.board, message=command.text)
        return []


def _text_marker(text: str) -> str:
    return f"{TEXT} {text.replace(' ', SPACE)}".strip()
