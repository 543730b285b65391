"""Draws the calibration: four white targets on black, and the arrow."""

from functools import lru_cache
from math import atan2, degrees, hypot

from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPolygonF

from stimuli.display.sprites import blank, drawing_on, paint_notice, stamp
from stimuli.flicker.wave import pixel_value

PLACES = ((-1, -1), (1, -1), (-1, 1), (1, 1))
SIDE = 0.22
"""Of a target, as a share of the screen's shorter side."""
RESTING_LIGHT = 0.05
"""Behind a message the targets are dim, so that it can be read."""


def paint_targets(
    painter: QPainter,
    width: int,
    height: int,
    lights: tuple[float, ...],
    cued: int | None,
    message: str,
) -> None:
    unit_px = min(width, height)
    side_px = round(SIDE * unit_px)
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    for index, ((across, down), light) in enumerate(zip(PLACES, lights, strict=True)):
        right_px, down_px = across * min(0.3 * width, 0.48 * height), down * 0.29 * height
        grey = round(255 * pixel_value(RESTING_LIGHT if message else light))
        left_px, top_px = (width - side_px) / 2 + right_px, (height - side_px) / 2 + down_px
        painter.fillRect(round(left_px), round(top_px), side_px, side_px, QColor(grey, grey, grey))
        if index == cued:
            along = 1 - 1.1 * side_px / hypot(right_px, down_px)
            x_px, y_px = width / 2 + along * right_px, height / 2 + along * down_px
            arrow = _arrow(round(0.14 * unit_px), degrees(atan2(down_px, right_px)))
            stamp(painter, arrow, x_px, y_px)
    if message:
        paint_notice(painter, width, height, message)


@lru_cache(maxsize=4)
def _arrow(side_px: int, angle_deg: float) -> QImage:
    """Turned clockwise from pointing right."""
    upper = ((-0.47, -0.11), (0.05, -0.11), (0.05, -0.32))
    outline = (*upper, (0.47, 0.0), *((x, -y) for x, y in reversed(upper)))
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.translate(side_px / 2, side_px / 2)
        painter.rotate(angle_deg)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#ffd91a"))
        painter.drawPolygon(QPolygonF([QPointF(x * side_px, y * side_px) for x, y in outline]))
    return image
