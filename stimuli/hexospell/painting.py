"""Draws the text, the six hexagons and the arrow."""

from functools import lru_cache
from math import sqrt

from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF, QTransform

from stimuli.display.sprites import (
    CARD_EDGE,
    blank,
    drawing_on,
    lettering,
    paint_notice,
    stamp,
    text_width_px,
    towards,
)
from stimuli.hexospell.commands import Board, View

_INK, _QUIET, _DARK_INK = "#f2f4f7", "#b4bfce", "#06140d"
_LOOKS = {
    "plain": ("#141b26", CARD_EDGE, _INK),
    "pointed": ("#1d3350", "#7db8ff", _INK),
    "chosen": ("#4fd69a", "#7dffc0", _DARK_INK),
}
"""Fill, outline and letters. A choice is dark on light, so that it shows without colour too."""
_ARROWS = {"wait": "#5b6675", "steer": "#7db8ff", "chosen": "#7dffc0"}
_RADIUS, _MIDDLE = 0.146, 0.55
"""A hexagon's corner radius and the arrow's place, as shares of the screen's height."""
_SHORTEST, _LONGEST = 0.5, 0.97
"""The arrow's length, in hexagon radii."""
_SHOWN_CHARACTERS, _CHARACTERS_AHEAD = 30, 10
_WIDEST_LINE = 1.4
"""Of labels, in hexagon radii."""


def paint_view(painter: QPainter, width: int, height: int, view: View) -> None:
    unit_px, board = min(width, height), view.board
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    if board.text or board.goal or board.hint:
        _paint_text(painter, width, height, board)
    if view.message:
        paint_notice(painter, width, height, view.message, _MIDDLE)
        return
    radius_px, middle = max(8, round(_RADIUS * unit_px)), QPointF(width / 2, _MIDDLE * height)
    pointed = int((view.angle_deg + 30) // 60) % 6
    for place, labels in enumerate(board.labels):
        look = "plain" if place != pointed else "chosen" if view.stage == "chosen" else "pointed"
        centre = middle + towards(60 * place, 1.06 * sqrt(3) * radius_px)
        x_px, y_px = centre.x(), centre.y()
        stamp(painter, _hexagon(radius_px, look), x_px, y_px)
        for image, right_px, down_px in _placed_labels(labels, radius_px, _LOOKS[look][2]):
            stamp(painter, image, x_px + right_px, y_px + down_px)
    colour = _ARROWS["chosen" if view.length else view.stage]
    arrow, corner = _arrow(radius_px, view.angle_deg, view.length, colour)
    painter.drawImage(middle.toPoint() + corner, arrow)
    if board.hint:
        hint = lettering(board.hint, int(0.034 * unit_px), _QUIET, int(0.94 * width))
        stamp(painter, hint, width / 2, 0.972 * height)


def _paint_text(painter: QPainter, width: int, height: int, board: Board) -> None:
    """Under any goal, letter under letter. They scroll together, to keep the caret in sight."""
    first = max(0, len(board.text) - _SHOWN_CHARACTERS)
    last = first + _SHOWN_CHARACTERS + _CHARACTERS_AHEAD
    lead = "…" if first else ""
    text = f"{lead}{board.text[first:]}▏"
    goal = board.goal[first:last] and lead + board.goal[first:last] + "…" * (len(board.goal) > last)
    size_px, room_px = int((0.048 if goal else 0.056) * min(width, height)), int(0.94 * width)
    wide_px = max(1, *(text_width_px(line, size_px, bold=True) for line in (goal, text)))
    if wide_px > room_px:
        size_px, wide_px = size_px * room_px // wide_px, room_px
    for line, colour, down in ((goal, "#8793a3", 0.04), (text, _INK, 0.103)):
        if line:
            image = lettering(line, size_px, colour, width, True)
            stamp(painter, image, (width - wide_px + image.width()) / 2, down * height)


@lru_cache(maxsize=9)
def _hexagon(radius_px: int, look: str) -> QImage:
    (fill, outline, _), line_px = _LOOKS[look], radius_px / (60 if look == "plain" else 24)
    image = blank(2 * radius_px + 2 * line_px, sqrt(3) * radius_px + 2 * line_px)
    middle = QPointF(image.width() / 2, image.height() / 2)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(outline), line_px))
        painter.setBrush(QColor(fill))
        painter.drawPolygon(QPolygonF([middle + towards(30 + 60 * n, radius_px) for n in range(6)]))
    return image


@lru_cache(maxsize=128)
def _placed_labels(
    labels: tuple[str, ...], radius_px: int, ink: str
) -> list[tuple[QImage, float, float]]:
    """Characters go three to a line, and each word has a line of its own. Sizes are in radii."""
    characters = [label for label in labels if len(label) == 1]
    words = [label for label in labels if len(label) > 1]
    large, small = (0.9, 0.3) if len(labels) == 1 else (0.32 if words else 0.4, 0.22)
    lines = [(characters[first : first + 3], large) for first in range(0, len(characters), 3)]
    lines += [([word], small) for word in words]
    y_px, placed = -0.65 * radius_px * sum(size for _, size in lines), []
    for line, size in lines:
        size_px = int(size * radius_px)
        images = [lettering(own, size_px, ink, int(_WIDEST_LINE * radius_px), True) for own in line]
        # Each takes its own width and the same gap, so that a W stands as clear as an I.
        steps_px = [image.width() + 0.1 * size_px for image in images]
        x_px = -sum(steps_px) / 2
        for image, step_px in zip(images, steps_px, strict=True):
            placed.append((image, x_px + step_px / 2, y_px + 0.65 * size * radius_px))
            x_px += step_px
        y_px += 1.3 * size * radius_px
    return placed


@lru_cache(maxsize=2)
def _arrow(radius_px: int, angle_deg: float, length: float, colour: str) -> tuple[QImage, QPoint]:
    """With the place of its corner, from the pivot. OpenGL would draw it with jagged edges."""
    tip, hub_px = _SHORTEST + (_LONGEST - _SHORTEST) * length, 0.1 * radius_px
    half = [(0.05, 0.0), (0.05, tip - 0.26), (0.16, tip - 0.26)]
    corners = [*half, (0.0, tip), *((-across, along) for across, along in reversed(half))]
    upright = QPolygonF([radius_px * QPointF(x, -y) for x, y in corners])
    outline = QTransform().rotate(angle_deg).map(upright)
    box = outline.boundingRect().adjusted(-hub_px, -hub_px, hub_px, hub_px).toAlignedRect()
    image = blank(box.width(), box.height())
    with drawing_on(image) as painter:
        painter.translate(-box.topLeft())
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon(outline)
        painter.drawEllipse(QPointF(), hub_px, hub_px)
    return image, box.topLeft()
