"""The picture of each class: a hand, two feet, or a pause sign."""

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPen

_FINGERS = (
    (-0.17, 0.02, -0.22, -0.33),
    (-0.04, 0.0, -0.05, -0.42),
    (0.09, 0.0, 0.12, -0.37),
    (0.2, 0.06, 0.29, -0.21),
    (-0.14, 0.31, -0.38, 0.06),
)
_TOES = ((0.125, -0.35, 0.062), (0.235, -0.35, 0.04), (0.312, -0.31, 0.035), (0.37, -0.245, 0.03))


def draw_picture(painter: QPainter, label: str, colour: QColor) -> None:
    """About the origin, and one unit high. A class of another name has no picture."""
    painter.setBrush(colour)
    painter.setPen(Qt.PenStyle.NoPen)
    if label in ("left", "right"):
        painter.scale(-1 if label == "left" else 1, 1)
        # Mirrored hands are easily confused, so an arrow points to the side.
        painter.drawPolygon(QPointF(0.47, -0.1), QPointF(0.68, 0.08), QPointF(0.47, 0.26))
        _right_hand(painter, colour)
    elif label == "feet":
        for _ in range(2):
            _right_foot(painter, colour)
            painter.scale(-1, 1)
    elif label == "rest":
        for left in (-0.24, 0.07):
            painter.drawRoundedRect(QRectF(left, -0.3, 0.17, 0.6), 0.05, 0.05)


def _right_hand(painter: QPainter, colour: QColor) -> None:
    """Seen from the back, as its owner sees it."""
    painter.drawRoundedRect(QRectF(-0.225, -0.04, 0.48, 0.48), 0.16, 0.16)
    painter.setPen(QPen(colour, 0.11, cap=Qt.PenCapStyle.RoundCap))
    for finger in _FINGERS:
        painter.drawLine(QLineF(*finger))


def _right_foot(painter: QPainter, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for x, y, radius in (*_TOES, (0.22, -0.11, 0.15), (0.19, 0.31, 0.11)):
        painter.drawEllipse(QPointF(x, y), radius, radius)
    painter.setPen(QPen(colour, 0.18, cap=Qt.PenCapStyle.RoundCap))
    painter.drawLine(QLineF(0.278, -0.08, 0.208, 0.3))
