"""The last words on the subject's screen, who cannot turn to ask whether the task is over."""

from dataclasses import dataclass

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter

from processing.markers import Marker
from stimuli.display.sprites import paint_notice

FAREWELL_S = 2.0


@dataclass(frozen=True)
class Farewell:
    """A still scene, which the window hides at `until_s`."""

    text: str
    until_s: float

    def begin(self, refresh_hz: float) -> None:
        pass

    def handle(self, command: object) -> None:
        pass

    def advance(self, frame: int) -> tuple[Marker, ...]:
        return ()

    def appearance(self) -> object:
        return self.text

    def paint(self, painter: QPainter, width: int, height: int) -> None:
        painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
        paint_notice(painter, width, height, self.text)
