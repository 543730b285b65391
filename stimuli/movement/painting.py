"""Draws the movement task: one disc in the middle, so that the eyes never need to move."""

from functools import lru_cache

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from stimuli.display.sprites import blank, drawing_on, lettering, paint_notice, stamp

_RING, _GO, _RESULT = "#8a939e", "#1faa6b", "#f2f4f7"
_DIAMETER = 0.34
"""As a share of the screen's shorter side."""


def paint_stage(
    painter: QPainter, width: int, height: int, stage: str, word: str, caption: str
) -> None:
    unit_px, x_px, y_px = min(width, height), width / 2, height / 2
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    if stage == "message":
        paint_notice(painter, width, height, caption)
        return
    side_px = round(_DIAMETER * unit_px)
    stamp(painter, _disc(side_px, {"go": _GO, "result": _RESULT}.get(stage)), x_px, y_px)
    ink, room_px = "#101418" if stage == "result" else "#ffffff", int(0.75 * side_px)
    stamp(painter, lettering(word or "+", side_px // 4, ink, room_px, True), x_px, y_px)
    if caption:
        above_px = y_px - 0.24 * side_px
        stamp(painter, lettering(caption, side_px // 10, ink, room_px), x_px, above_px)


@lru_cache(maxsize=6)
def _disc(side_px: int, fill: str | None) -> QImage:
    image, line_px = blank(side_px, side_px), max(2.0, side_px / 60)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(fill or _RING), line_px))
        painter.setBrush(QColor(fill or "#000000"))
        painter.drawEllipse(QRectF(line_px, line_px, side_px - 2 * line_px, side_px - 2 * line_px))
    return image
