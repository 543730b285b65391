"""Draws the text, the six hexagons and the arrow."""

from functools import lru_cache
from math import cos, radians, sin, sqrt

from PyQt6.QtCore import QPointF, QRect, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from stimuli.display.sprites import blank, drawing_on, lettering, notice, stamp
from stimuli.hexospell.commands import Hexagons, View

_LOOKS = {
    "plain": ("#141b26", "#3a475c"),
    "pointed": ("#1d3350", "#7db8ff"),
    "chosen": ("#14784b", "#7dffc0"),
}
"""Fill and outline."""
_ARROWS = {"wait": "#5b6675", "steer": "#7db8ff", "chosen": "#7dffc0"}
_INK, _QUIET = "#f2f4f7", "#98a3b3"
_RADIUS, _MIDDLE = 0.146, 0.55
"""A hexagon's corner radius and the arrow's place, as shares of the screen's height."""
_SHORTEST, _LONGEST = 0.5, 0.97
"""The arrow's length, in hexagon radii."""
_SHOWN_CHARACTERS = 36


def paint_view(painter: QPainter, width: int, height: int, view: View) -> None:
    unit_px, x_px, y_px = min(width, height), width / 2, _MIDDLE * height
    board, room_px = view.board, int(0.94 * width)
    radius_px = max(8, round(_RADIUS * unit_px))
    pointed = int((view.angle_deg + 30) // 60) % 6
    ring = _ring(board.labels, radius_px, pointed, view.stage == "chosen")
    covered = ring.rect()
    covered.moveCenter(QPointF(x_px, y_px).toPoint())
    # Clearing is the dearest part of a frame, so what the ring will cover is spared.
    for bare in _around(covered, width, height):
        painter.fillRect(bare, Qt.GlobalColor.black)
    # The goal and the text scroll together, so that the place reached stays in sight.
    first = max(0, len(board.text) - _SHOWN_CHARACTERS)
    if goal := board.goal[first : first + 2 * _SHOWN_CHARACTERS]:
        stamp(painter, lettering(goal, int(0.032 * unit_px), _QUIET, room_px), x_px, 0.03 * height)
    if board.text or board.goal or board.hint:
        text = lettering(board.text[first:] + "▏", int(0.056 * unit_px), _INK, room_px, True)
        stamp(painter, text, x_px, 0.09 * height)
    if view.message:
        painter.fillRect(covered, Qt.GlobalColor.black)
        stamp(painter, notice(view.message, int(0.034 * unit_px), int(0.8 * width)), x_px, y_px)
        return
    painter.drawImage(covered.topLeft(), ring)
    _paint_arrow(painter, view, radius_px, QPointF(x_px, y_px))
    if board.hint:
        hint = lettering(board.hint, int(0.022 * unit_px), _QUIET, room_px)
        stamp(painter, hint, x_px, 0.975 * height)


def _around(middle: QRect, width: int, height: int) -> list[QRect]:
    return [
        QRect(0, 0, width, middle.top()),
        QRect(0, middle.bottom(), width, height - middle.bottom()),
        QRect(0, middle.top(), middle.left(), middle.height()),
        QRect(middle.right(), middle.top(), width - middle.right(), middle.height()),
    ]


def _polar(angle_deg: float, distance_px: float) -> QPointF:
    return distance_px * QPointF(sin(radians(angle_deg)), -cos(radians(angle_deg)))


@lru_cache(maxsize=8)
def _ring(hexagons: Hexagons, radius_px: int, pointed: int, chosen: bool) -> QImage:
    """Opaque, so that a frame copies it without blending."""
    image = QImage(round(5.3 * radius_px), round(5.5 * radius_px), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.black)
    middle = QPointF(image.width() / 2, image.height() / 2)
    with drawing_on(image) as painter:
        for place, labels in enumerate(hexagons):
            look = "plain" if place != pointed else "chosen" if chosen else "pointed"
            centre = middle + _polar(60 * place, 1.06 * sqrt(3) * radius_px)
            stamp(painter, _hexagon(radius_px, look), centre.x(), centre.y())
            _paint_labels(painter, labels, radius_px, centre)
    return image


@lru_cache(maxsize=9)
def _hexagon(radius_px: int, look: str) -> QImage:
    (fill, outline), line_px = _LOOKS[look], radius_px / (60 if look == "plain" else 24)
    image = blank(2 * radius_px + 2 * line_px, sqrt(3) * radius_px + 2 * line_px)
    middle = QPointF(image.width() / 2, image.height() / 2)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(outline), line_px))
        painter.setBrush(QColor(fill))
        painter.drawPolygon(QPolygonF([middle + _polar(30 + 60 * n, radius_px) for n in range(6)]))
    return image


def _paint_labels(
    painter: QPainter, labels: tuple[str, ...], radius_px: int, centre: QPointF
) -> None:
    """Characters go three to a line, and each word has a line of its own. Sizes are in radii."""
    characters = [label for label in labels if len(label) == 1]
    words = [label for label in labels if len(label) > 1]
    large, small = (0.9, 0.3) if len(labels) == 1 else (0.32 if words else 0.42, 0.22)
    lines = [(characters[first : first + 3], large) for first in range(0, len(characters), 3)]
    lines += [([word], small) for word in words]
    y_px = centre.y() - 0.65 * radius_px * sum(size for _, size in lines)
    for line, size in lines:
        size_px = int(size * radius_px)
        for place, label in enumerate(line):
            x_px = centre.x() + (place - (len(line) - 1) / 2) * 1.1 * size_px
            sprite = lettering(label, size_px, _INK, int(1.4 * radius_px), True)
            stamp(painter, sprite, x_px, y_px + 0.65 * size * radius_px)
        y_px += 1.3 * size * radius_px


def _paint_arrow(painter: QPainter, view: View, radius_px: int, centre: QPointF) -> None:
    tip = _SHORTEST + (_LONGEST - _SHORTEST) * view.length
    half = [(0.05, 0.0), (0.05, tip - 0.26), (0.16, tip - 0.26)]
    outline = [*half, (0.0, tip), *((-across, along) for across, along in reversed(half))]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.rotate(view.angle_deg)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(_ARROWS["chosen" if view.length else view.stage]))
    painter.drawPolygon(QPolygonF([radius_px * QPointF(x, -y) for x, y in outline]))
    painter.drawEllipse(QPointF(), 0.1 * radius_px, 0.1 * radius_px)
    painter.restore()
