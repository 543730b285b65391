"""The corner of the screen that a photodiode watches."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from processing.markers import Marker
from stimuli.scene import Scene, Stimulating

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

SIDE_SHARE = 0.07
"""Of the window's shorter side: 2 cm on a 24-inch monitor."""


def paint_patch(painter: "QPainter", width: int, height: int, lit: bool) -> None:
    """At the top, which a monitor draws first."""
    from PyQt6.QtGui import QColor

    side = round(SIDE_SHARE * min(width, height))
    painter.fillRect(width - side, 0, side, side, QColor("white" if lit else "black"))


class Patched:
    """Any scene, with a patch that is white while the scene's stimulus is on."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._stimulating = scene if isinstance(scene, Stimulating) else None

    def begin(self, refresh_hz: float) -> None:
        self._scene.begin(refresh_hz)

    def handle(self, command: object) -> None:
        self._scene.handle(command)

    def advance(self, frame: int) -> Sequence[Marker]:
        return self._scene.advance(frame)

    def appearance(self) -> tuple[object, bool]:
        return self._scene.appearance(), self._lit()

    def paint(self, painter: "QPainter", width: int, height: int) -> None:
        painter.save()
        self._scene.paint(painter, width, height)
        painter.restore()
        paint_patch(painter, width, height, self._lit())

    def _lit(self) -> bool:
        return self._stimulating is not None and self._stimulating.stimulus_on()
