"""Draws the court. It is narrower than the screen, so that the eyes travel less."""

from functools import lru_cache

from PyQt6.QtCore import QPointF, QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter

from assets.translations import tr
from stimuli.cursor.scene import Court
from stimuli.display.sprites import blank, drawing_on, lettering, paint_notice, stamp

_LINE, _OTHER, _BALL, _HINT = "#2a3342", "#1a212c", "#f2f4f7", "#c5cedb"
_TARGET = {None: "#56b4e9", True: "#1faa6b", False: "#6b7683"}


def paint_court(painter: QPainter, width: int, height: int, court: Court) -> None:
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    unit_px = min(height, round(width / 1.3))
    if court.text and not court.target:
        paint_notice(painter, width, height, court.text)
        return
    field = QRect(0, 0, round(1.1 * unit_px), round(0.74 * unit_px))
    field.moveCenter(QRect(0, 0, width, height).center())
    ball_px, bar_px = round(0.05 * unit_px), round(0.045 * unit_px)
    for y_px in (field.top() - ball_px // 2 - 2, field.bottom() + ball_px // 2):
        painter.fillRect(field.left(), y_px, field.width(), 2, QColor(_LINE))
    if not court.target:
        return
    tall_px = field.height() / court.targets
    for place in range(1, court.targets + 1):
        colour = _TARGET[court.hit] if place == court.target else _OTHER
        y_px = round(field.top() + (place - 0.5) * tall_px)
        stamp(painter, _bar(bar_px, round(tall_px) - 4, colour), field.right() - bar_px / 2, y_px)
    x_px = field.left() + ball_px / 2 + court.share * (field.width() - ball_px - bar_px)
    stamp(painter, _ball(ball_px), x_px, height / 2 - court.height * field.height() / 2)
    if court.hit is not None:
        word, colour = (tr("Hit"), _TARGET[True]) if court.hit else (tr("Missed"), _HINT)
        image = lettering(word, int(0.07 * unit_px), colour, field.width() // 2, True)
        stamp(painter, image, width / 2, height / 2)
    elif court.text:
        image = lettering(court.text, int(0.045 * unit_px), _HINT, int(0.8 * field.width()))
        stamp(painter, image, width / 2, height / 2 - 0.1 * unit_px)


@lru_cache(maxsize=4)
def _ball(side_px: int) -> QImage:
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(_BALL))
        painter.drawEllipse(QPointF(side_px / 2, side_px / 2), side_px / 2, side_px / 2)
    return image


@lru_cache(maxsize=16)
def _bar(width_px: int, height_px: int, colour: str) -> QImage:
    image = blank(width_px, height_px)
    with drawing_on(image) as painter:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(QRectF(image.rect()), width_px / 4, width_px / 4)
    return image
