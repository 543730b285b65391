"""Makes a scene's pictures before its first frame, so that no later frame waits for them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from string import ascii_letters, digits
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

LookT = TypeVar("LookT")

SAMPLE_TEXT = f"{ascii_letters} {digits} .,:’…éèà"
"""Qt draws each letter of each font size when it first meets it."""


class Rehearsed(ABC, Generic[LookT]):
    """A scene whose first painting, which the display does not time, goes through its looks.

    They are painted on the window itself, so that OpenGL gets its textures then too.
    """

    _rehearsed = False

    @abstractmethod
    def appearance(self) -> LookT: ...

    @abstractmethod
    def _likely_looks(self) -> Iterable[LookT]: ...

    @abstractmethod
    def _paint_look(self, painter: "QPainter", width: int, height: int, look: LookT) -> None: ...

    def paint(self, painter: "QPainter", width: int, height: int) -> None:
        if not self._rehearsed:
            self._rehearsed = True
            painter.save()
            painter.setClipRect(0, 0, 1, 1)
            for look in self._likely_looks():
                self._paint_look(painter, width, height, look)
            painter.restore()
        self._paint_look(painter, width, height, self.appearance())
