"""Draws the choices on an arc around a head, each where its sound comes from."""

from functools import lru_cache
from math import cos, radians, sin

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from stimuli.auditory.commands import Board
from stimuli.display.sprites import blank, drawing_on, font, notice, stamp

_LINE, _CARD, _INK, _MARKED = "#3a475c", "#121926", "#e6ecf5", "#f2c14e"
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def paint_board(painter: QPainter, width: int, height: int, board: Board) -> None:
    unit_px = min(width / 1.3, height)
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    if board.heading:
        card = notice(board.heading, int(0.045 * unit_px), int(0.9 * width))
        stamp(painter, card, width / 2, height / 2 - (0.36 * unit_px if board.labels else 0))
    if not board.labels:
        return
    x_px, y_px, reach_px = width / 2, height / 2 + 0.33 * unit_px, 0.46 * unit_px
    stamp(painter, _head(int(0.16 * unit_px)), x_px, y_px)
    for place, text in enumerate(board.labels):
        angle = radians(180 * place / (len(board.labels) - 1) - 90)
        disc = _disc(text, int(0.25 * unit_px), place == board.marked)
        stamp(painter, disc, x_px + reach_px * sin(angle), y_px - reach_px * cos(angle))


@lru_cache(maxsize=48)
def _disc(text: str, side_px: int, marked: bool) -> QImage:
    image, line_px = blank(side_px, side_px), max(2.0, side_px / 70)
    room = QRectF(0.12 * side_px, 0.2 * side_px, 0.76 * side_px, 0.6 * side_px)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(_MARKED if marked else _LINE), line_px))
        painter.setBrush(QColor(_MARKED if marked else _CARD))
        painter.drawEllipse(QRectF(image.rect()).adjusted(line_px, line_px, -line_px, -line_px))
        for share in (0.18, 0.15, 0.12, 0.1, 0.08, 0.06):
            painter.setFont(font(int(share * side_px), bold=True))
            if room.contains(painter.boundingRect(room, _WRAPPED, text)):
                break
        painter.setPen(QColor("#101418" if marked else _INK))
        painter.drawText(room, _WRAPPED, text)
    return image


@lru_cache(maxsize=2)
def _head(side_px: int) -> QImage:
    """From above, facing up the screen."""
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.scale(side_px / 100, side_px / 100)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(_LINE))
        for oval in ((14, 12, 72, 82), (43, 2, 14, 24), (6, 42, 14, 24), (80, 42, 14, 24)):
            painter.drawEllipse(QRectF(*oval))
    return image
