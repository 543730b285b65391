"""A black screen whose patch flashes, as a state machine that counts frames."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import Marker
from stimuli.display.patch import paint_patch
from stimuli.errors import DisplayError
from stimuli.probe.commands import PATCH_FLASH, Probe

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

FLASH_S = 0.2


class ProbeScene:
    def __init__(self) -> None:
        self._refresh_hz = 0.0
        self._dark_s: deque[float] = deque()
        self._lit = False
        self._change_frame: int | None = None

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if not isinstance(command, Probe):
            raise DisplayError(
                tr("The patch does not know the command {name}.", name=type(command).__name__)
            )
        self._dark_s, self._lit, self._change_frame = deque(command.dark_s), False, None

    def advance(self, frame: int) -> Sequence[Marker]:
        if self._change_frame is not None and frame < self._change_frame:
            return []
        if self._lit or self._change_frame is None:
            self._lit, self._change_frame = False, None
            if self._dark_s:
                self._change_frame = frame + round(self._dark_s.popleft() * self._refresh_hz)
            return []
        frames = round(FLASH_S * self._refresh_hz)
        self._lit, self._change_frame = True, frame + frames
        return [Marker(0.0, PATCH_FLASH, frames / self._refresh_hz)]

    def appearance(self) -> bool:
        return self._lit

    def stimulus_on(self) -> bool:
        return self._lit

    def paint(self, painter: "QPainter", width: int, height: int) -> None:
        from PyQt6.QtGui import QColor

        from stimuli.display.sprites import paint_notice

        painter.fillRect(0, 0, width, height, QColor("black"))
        text = tr("Timing the screen. Keep the sensor on the square in the top right corner.")
        paint_notice(painter, width, height, text)
        paint_patch(painter, width, height, self._lit)
