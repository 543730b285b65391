"""Text and shapes drawn once into small images, which a frame only has to copy.

Qt outlines large text afresh on every call, and OpenGL draws those outlines with jagged edges.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import ceil

from PyQt6.QtCore import QPointF, QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter


def font(size_px: int, bold: bool = False) -> QFont:
    face = QFont()
    face.setStyleHint(QFont.StyleHint.SansSerif)
    face.setPixelSize(max(1, size_px))
    face.setBold(bold)
    return face


def blank(width_px: float, height_px: float) -> QImage:
    image = QImage(
        max(1, ceil(width_px)), max(1, ceil(height_px)), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.fill(Qt.GlobalColor.transparent)
    return image


@contextmanager
def drawing_on(image: QImage) -> Iterator[QPainter]:
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    try:
        yield painter
    finally:
        painter.end()


@lru_cache(maxsize=512)
def lettering(text: str, size_px: int, colour: str, room_px: int, bold: bool = False) -> QImage:
    """Plain text, shrunk if need be to fit `room_px`, with its capitals centred in the image."""
    wide_px = QFontMetrics(font(size_px, bold)).horizontalAdvance(text)
    if wide_px > room_px:
        size_px = size_px * room_px // wide_px
    face = font(size_px, bold)
    metrics = QFontMetrics(face)
    margin_px = size_px // 8
    image = blank(metrics.horizontalAdvance(text) + 2 * margin_px, 1.4 * size_px)
    with drawing_on(image) as painter:
        painter.setFont(face)
        painter.setPen(QColor(colour))
        painter.drawText(QPointF(margin_px, (image.height() + metrics.capHeight()) / 2), text)
    return image


@lru_cache(maxsize=8)
def notice(text: str, size_px: int, room_px: int) -> QImage:
    """Plain text on a dark card, wrapped to fit `room_px`."""
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    inside = QRect(0, 0, max(1, room_px - 2 * size_px), 0)
    needed = QFontMetrics(font(size_px)).boundingRect(inside, flags, text)
    image = blank(needed.width() + 2 * size_px, needed.height() + 1.4 * size_px)
    with drawing_on(image) as painter:
        painter.setPen(QColor("#3a475c"))
        painter.setBrush(QColor("#121926"))
        card = QRectF(image.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        painter.drawRoundedRect(card, size_px / 2, size_px / 2)
        painter.setFont(font(size_px))
        painter.setPen(QColor("#e6ecf5"))
        painter.drawText(image.rect(), flags, text)
    return image


def stamp(painter: QPainter, image: QImage, x_px: float, y_px: float) -> None:
    """Copy an image onto whole pixels, centred on a point."""
    painter.drawImage(round(x_px - image.width() / 2), round(y_px - image.height() / 2), image)
