"""Draws the matrix: the text above, the symbols in the middle, and a message below."""

from functools import lru_cache
from math import ceil

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QImage, QPainter, QPen

from stimuli.display.sprites import blank, drawing_on, lettering, stamp
from stimuli.matrix.commands import MatrixLook, Page

HEADER_SHARE = 0.16
FOOTER_SHARE = 0.08
WIDEST_CELL = 1.3
"""A cell's greatest width, in heights."""


def paint_matrix(
    painter: QPainter, width: int, height: int, look: MatrixLook, page: Page, lit: tuple[str, ...]
) -> None:
    painter.fillRect(0, 0, width, height, QColor(look.background))
    if not any(page.rows):
        _paint_message(painter, width, height, look, page.message, height / 2)
        return
    header_px, room_px = height * HEADER_SHARE, height * (1 - HEADER_SHARE - FOOTER_SHARE)
    columns = max(len(row) for row in page.rows)
    cell_height = look.size * min(room_px / len(page.rows), width / columns)
    cell_width = min(WIDEST_CELL * cell_height, look.size * width / columns)
    for row, symbols in enumerate(page.rows):
        y_px = header_px + room_px / 2 + (row - (len(page.rows) - 1) / 2) * cell_height
        for column, symbol in enumerate(symbols):
            x_px = width / 2 + (column - (columns - 1) / 2) * cell_width
            idle, flash = _key(symbol, int(cell_width), int(cell_height), look)
            if symbol == page.result:
                image = _result(symbol, int(cell_height), look)
            elif symbol == page.cue:
                image = _cue(symbol, int(cell_height), look)
            else:
                image = flash if symbol in lit else idle
            stamp(painter, image, x_px, y_px)
    header_width = int(min(0.92 * width, 1.25 * height))
    header = _header(page.goal, page.text, header_width, int(header_px), look)
    stamp(painter, header, width / 2, header_px / 2)
    _paint_message(painter, width, height, look, page.message, height * (1 - 0.65 * FOOTER_SHARE))


def _paint_message(
    painter: QPainter, width: int, height: int, look: MatrixLook, message: str, y_px: float
) -> None:
    if message:
        line = " ".join(message.split())
        image = lettering(line, int(0.034 * height), _ink(look, 0.7), int(0.94 * width))
        stamp(painter, image, width / 2, y_px)


def _ink(look: MatrixLook, strength: float) -> str:
    """A colour between the background (0) and the flash (1)."""
    back, fore = QColor(look.background), QColor(look.flash)
    pairs = ((back.red(), fore.red()), (back.green(), fore.green()), (back.blue(), fore.blue()))
    return "#" + "".join(f"{round(low + strength * (high - low)):02x}" for low, high in pairs)


@lru_cache(maxsize=256)
def _key(symbol: str, width_px: int, height_px: int, look: MatrixLook) -> tuple[QImage, QImage]:
    """Idle and lit, made together so that a first flash costs no more than a later one."""
    return (
        lettering(symbol, int(0.52 * height_px), look.idle, int(0.8 * width_px)),
        lettering(symbol, int(0.62 * height_px), look.flash, int(0.92 * width_px), bold=True),
    )


@lru_cache(maxsize=8)
def _cue(symbol: str, side_px: int, look: MatrixLook) -> QImage:
    """The symbol inside a ring."""
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(look.cue), 0.045 * side_px))
        painter.drawEllipse(QPointF(side_px / 2, side_px / 2), 0.46 * side_px, 0.46 * side_px)
        glyph = lettering(symbol, int(0.52 * side_px), look.cue, int(0.7 * side_px), bold=True)
        stamp(painter, glyph, side_px / 2, side_px / 2)
    return image


@lru_cache(maxsize=8)
def _result(symbol: str, side_px: int, look: MatrixLook) -> QImage:
    """The symbol cut out of a filled square."""
    image = blank(side_px, side_px)
    with drawing_on(image) as painter:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.result))
        tile = QRectF(0.04 * side_px, 0.04 * side_px, 0.92 * side_px, 0.92 * side_px)
        painter.drawRoundedRect(tile, 0.14 * side_px, 0.14 * side_px)
        glyph = lettering(symbol, int(0.56 * side_px), look.background, int(0.8 * side_px), True)
        stamp(painter, glyph, side_px / 2, side_px / 2)
    return image


@lru_cache(maxsize=4)
def _header(goal: str, text: str, width_px: int, height_px: int, look: MatrixLook) -> QImage:
    """The goal, with what is written letter under letter, scrolled to keep the caret in view."""
    face = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    face.setStyleHint(QFont.StyleHint.Monospace)
    face.setPixelSize(max(1, int(0.28 * height_px)))
    metrics = QFontMetricsF(face)
    step_px = max(1.0, 1.15 * metrics.horizontalAdvance("M"))
    places = max(2, int(width_px / step_px))
    ahead = min(max(1, len(goal) - len(text)), ceil(places / 4))
    first = max(0, len(text) + ahead - places)
    image = blank(width_px, height_px)
    with drawing_on(image) as painter:
        painter.setFont(face)
        for line, baseline, strength in ((goal, 0.45, 0.55), (text, 0.82, 0.92)):
            shown = line[first : first + places]
            if first and shown:
                shown = "…" + shown[1:]
            if len(line) > first + places:
                shown = shown[:-1] + "…"
            for place, letter in enumerate(shown):
                wanted = first + place == len(text)
                painter.setPen(QColor(look.cue if wanted else _ink(look, strength)))
                x_px = (place + 0.5) * step_px - metrics.horizontalAdvance(letter) / 2
                painter.drawText(QPointF(x_px, baseline * height_px), letter)
        caret_x_px = (len(text) - first + 0.15) * step_px
        caret = QRectF(caret_x_px, 0.58 * height_px, 0.02 * height_px, 0.28 * height_px)
        painter.fillRect(caret, QColor(_ink(look, 0.55)))
        painter.fillRect(0, height_px - 2, width_px, 1 + height_px // 150, QColor(_ink(look, 0.18)))
    return image
