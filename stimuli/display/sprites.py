"""Text and shapes drawn once into small images, which a frame only has to copy.

Qt outlines large text afresh on every call, and OpenGL draws those outlines with jagged edges.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import ceil, cos, radians, sin

from PyQt6.QtCore import QPointF, QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter

CARD, CARD_EDGE, INK = "#121926", "#3a475c", "#e6ecf5"
NOTICE_SIZE, SHORT_NOTICE_SIZE = 0.045, 0.075
"""As shares of the screen's shorter side."""
SHORT_NOTICE_LETTERS = 20
_LINE_HEIGHT = 1.4


def font(size_px: int, bold: bool = False) -> QFont:
    face = QFont()
    face.setStyleHint(QFont.StyleHint.SansSerif)
    face.setPixelSize(max(1, size_px))
    face.setBold(bold)
    return face


@lru_cache(maxsize=128)
def measured_font(size_px: int, bold: bool) -> tuple[QFont, QFontMetrics]:
    """Qt forgets the letters that it has drawn in a font that nobody holds."""
    face = font(size_px, bold)
    return face, QFontMetrics(face)


def text_width_px(text: str, size_px: int, bold: bool = False) -> int:
    return measured_font(size_px, bold)[1].horizontalAdvance(text)


def towards(angle_deg: float, distance: float) -> QPointF:
    """The point at this angle, clockwise from straight up."""
    return QPointF(distance * sin(radians(angle_deg)), -distance * cos(radians(angle_deg)))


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


def _fitted(text: str, size_px: int, room_px: int, bold: bool) -> tuple[int, int]:
    """The font size, shrunk if need be, and the text's width in it."""
    wide_px = text_width_px(text, size_px, bold)
    if wide_px <= room_px:
        return size_px, wide_px
    size_px = size_px * room_px // wide_px
    return size_px, text_width_px(text, size_px, bold)


def write(
    painter: QPainter,
    text: str,
    size_px: int,
    colour: str,
    room_px: int,
    bold: bool,
    x_px: float,
    y_px: float,
) -> None:
    """As stamping its `lettering` on this point would. It is for images, not for the window."""
    size_px, wide_px = _fitted(text, size_px, room_px, bold)
    face, metrics = measured_font(size_px, bold)
    high_px, margin_px = ceil(_LINE_HEIGHT * size_px), size_px // 8
    left_px = round(x_px - wide_px / 2 - margin_px) + margin_px
    baseline_px = round(y_px - high_px / 2) + (high_px + metrics.capHeight()) / 2
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(left_px, baseline_px), text)


def lettering(text: str, size_px: int, colour: str, room_px: int, bold: bool = False) -> QImage:
    """Plain text, shrunk if need be to fit `room_px`, with its capitals centred in the image."""
    kept = _kept_sign if len(text) == 1 else _kept_line
    return kept(text, size_px, colour, room_px, bold)


def _lettering(text: str, size_px: int, colour: str, room_px: int, bold: bool) -> QImage:
    size_px, wide_px = _fitted(text, size_px, room_px, bold)
    image = blank(wide_px + 2 * (size_px // 8), _LINE_HEIGHT * size_px)
    with drawing_on(image) as painter:
        write(painter, text, size_px, colour, wide_px, bold, image.width() / 2, image.height() / 2)
    return image


# Lines are large and ever new. Kept with the signs, they would push them out, and fill the memory.
_kept_sign, _kept_line = lru_cache(maxsize=512)(_lettering), lru_cache(maxsize=64)(_lettering)


@lru_cache(maxsize=8)
def notice(text: str, size_px: int, room_px: int) -> QImage:
    """Plain text on a dark card, wrapped to fit `room_px`."""
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    face, metrics = measured_font(size_px, False)
    most_px = max(1, room_px - 2 * size_px)
    longest_px = max(map(metrics.horizontalAdvance, text.split("\n")))
    if longest_px > most_px:
        # A sentence is shared evenly among its lines, so that no word is left alone on the last.
        most_px = min(most_px, longest_px // ceil(longest_px / most_px) + 7 * size_px)
    inside = QRect(0, 0, most_px, 0)
    needed = metrics.boundingRect(inside, flags, text)
    image = blank(needed.width() + 2 * size_px, needed.height() + 1.4 * size_px)
    with drawing_on(image) as painter:
        # Qt smooths a filled shape several times faster than its outline.
        painter.setPen(Qt.PenStyle.NoPen)
        for colour, inset_px in ((CARD_EDGE, 0), (CARD, 1 + size_px // 40)):
            painter.setBrush(QColor(colour))
            card = QRectF(image.rect()).adjusted(inset_px, inset_px, -inset_px, -inset_px)
            painter.drawRoundedRect(card, size_px / 2 - inset_px, size_px / 2 - inset_px)
        painter.setFont(face)
        painter.setPen(QColor(INK))
        inside.setHeight(image.height())
        inside.moveCenter(image.rect().center())
        painter.drawText(inside, flags, text)
    return image


def paint_notice(painter: QPainter, width: int, height: int, text: str, down: float = 0.5) -> None:
    """An instruction, or in larger letters a word such as “Paused”, this share of the way down."""
    size = SHORT_NOTICE_SIZE if len(text) <= SHORT_NOTICE_LETTERS else NOTICE_SIZE
    card = notice(text, int(size * min(height, width / 1.3)), int(0.94 * width))
    stamp(painter, card, width / 2, down * height)


def stamp(painter: QPainter, image: QImage, x_px: float, y_px: float) -> None:
    """Copy an image onto whole pixels, centred on a point."""
    painter.drawImage(round(x_px - image.width() / 2), round(y_px - image.height() / 2), image)
