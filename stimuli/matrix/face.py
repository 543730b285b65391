"""A smiling face, for the highlight that also evokes the brain's responses to faces."""

from functools import lru_cache

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainterPath, QPen

from stimuli.display.sprites import blank, drawing_on

SKIN, CHEEK, HAIR, FEATURES = "#f2c79b", "#eeab8c", "#8a5a32", "#3b2616"


@lru_cache(maxsize=4)
def face(side_px: int) -> QImage:
    """Drawn in hundredths of its side, from its centre."""
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:

        def oval(colour: str, x: float, y: float, half_width: float, half_height: float) -> None:
            painter.setBrush(QColor(colour))
            painter.drawEllipse(QPointF(x, y), half_width, half_height)

        painter.translate(side_px / 2, side_px / 2)
        painter.scale(side_px / 100, side_px / 100)
        painter.setPen(Qt.PenStyle.NoPen)
        oval(HAIR, 0, -10, 42, 39)
        oval(SKIN, 0, 6, 36, 43)
        for side in (-1, 1):
            oval(SKIN, 37 * side, 7, 6, 9)
            oval(CHEEK, 23 * side, 16, 7, 5)
            oval("#ffffff", 15 * side, 0, 8, 6)
            oval(FEATURES, 15 * side, 0, 4.5, 5)
            oval("#ffffff", 15 * side + 1.5, -2, 1.3, 1.3)
        oval(HAIR, -12, -31, 25, 12)
        oval(HAIR, 20, -29, 16, 11)
        painter.setBrush(QColor("#ffffff"))
        painter.setPen(QPen(QColor(FEATURES), 2.2, cap=Qt.PenCapStyle.RoundCap))
        smile = QPainterPath(QPointF(-16, 25))
        smile.quadTo(0, 29, 16, 25)
        smile.cubicTo(10, 41, -10, 41, -16, 25)
        painter.drawPath(smile)
        # Qt counts angles in sixteenths of a degree.
        painter.drawArc(QRectF(-5, 10, 10, 8), 210 * 16, 120 * 16)
        for left in (-25, 5):
            painter.drawArc(QRectF(left, -13, 20, 12), 40 * 16, 100 * 16)
    return image
