"""Draws the choices on an arc around a head, each where its sound comes from."""

from functools import lru_cache

from PyQt6.QtCore import QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from stimuli.auditory.commands import Board
from stimuli.display.sprites import (
    CARD,
    CARD_EDGE,
    INK,
    blank,
    drawing_on,
    measured_font,
    notice,
    paint_notice,
    stamp,
    towards,
)

_MARKED, _MARKED_INK = "#f2c14e", "#101418"
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def paint_board(painter: QPainter, width: int, height: int, board: Board) -> None:
    unit_px = min(width / 1.3, height)
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    if not board.labels:
        if board.heading:
            paint_notice(painter, width, height, board.heading)
        return
    if board.heading:
        card = notice(board.heading, int(0.045 * unit_px), int(0.9 * width))
        stamp(painter, card, width / 2, height / 2 - 0.36 * unit_px)
    x_px, y_px, side_px = width / 2, height / 2 + 0.33 * unit_px, int(0.25 * unit_px)
    stamp(painter, _head(int(0.16 * unit_px)), x_px, y_px)
    for place, text in enumerate(board.labels):
        away = towards(180 * place / (len(board.labels) - 1) - 90, 0.46 * unit_px)
        marked = place == board.marked
        for image in (_disc(side_px, marked), _label(text, side_px, marked)):
            stamp(painter, image, x_px + away.x(), y_px + away.y())


@lru_cache(maxsize=4)
def _disc(side_px: int, marked: bool) -> QImage:
    image, line_px = blank(side_px, side_px), max(2.0, side_px / 70)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(_MARKED if marked else CARD_EDGE), line_px))
        painter.setBrush(QColor(_MARKED if marked else CARD))
        painter.drawEllipse(QRectF(image.rect()).adjusted(line_px, line_px, -line_px, -line_px))
    return image


@lru_cache(maxsize=48)
def _label(text: str, side_px: int, marked: bool) -> QImage:
    """As large as fits a disc of this side."""
    room = QRect(0, 0, int(0.76 * side_px), int(0.6 * side_px))
    for share in (0.18, 0.15, 0.12, 0.1, 0.08, 0.06):
        face, metrics = measured_font(int(share * side_px), True)
        needed = metrics.boundingRect(room, _WRAPPED, text)
        if room.contains(needed):
            break
    image = blank(room.width(), min(room.height(), needed.height()))
    with drawing_on(image) as painter:
        painter.setFont(face)
        painter.setPen(QColor(_MARKED_INK if marked else INK))
        painter.drawText(image.rect(), _WRAPPED, text)
    return image


@lru_cache(maxsize=2)
def _head(side_px: int) -> QImage:
    """From above, facing up the screen."""
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.scale(side_px / 100, side_px / 100)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(CARD_EDGE))
        for oval in ((14, 12, 72, 82), (43, 2, 14, 24), (6, 42, 14, 24), (80, 42, 14, 24)):
            painter.drawEllipse(QRectF(*oval))
    return image
