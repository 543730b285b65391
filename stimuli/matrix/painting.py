"""Draws the matrix: the text above, the symbols in the middle, and a message below."""

from functools import lru_cache
from math import ceil

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QImage, QPainter

from stimuli.display.sprites import blank, drawing_on, font, lettering, stamp
from stimuli.matrix.commands import MatrixLook, Page
from stimuli.matrix.keys import Key, blend, cue_image, idle_and_lit, result_image

HEADER_SHARE = 0.16
FOOTER_SHARE = 0.08
WIDEST_CELL = 1.3
"""A cell's greatest width, in heights."""
WIDEST_LABELLED_CELL = 2.6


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
    labels = dict(page.labels)
    widest = WIDEST_LABELLED_CELL if labels else WIDEST_CELL
    cell_width = min(widest * cell_height, look.size * width / columns)
    for row, symbols in enumerate(page.rows):
        y_px = header_px + room_px / 2 + (row - (len(page.rows) - 1) / 2) * cell_height
        for column, symbol in enumerate(symbols):
            x_px = width / 2 + (column - (columns - 1) / 2) * cell_width
            key = Key(symbol, labels.get(symbol, symbol), int(cell_width), int(cell_height))
            idle, flash = idle_and_lit(key, look)
            if symbol == page.result:
                image = result_image(key, look)
            elif symbol == page.cue:
                image = cue_image(key, look)
            else:
                image = flash if symbol in lit else idle
            stamp(painter, image, x_px, y_px)
    header_width = int(min(0.92 * width, max(1.25 * height, columns * cell_width)))
    goal, text = (line.replace("\n", "↵") for line in (page.goal, page.text))
    if labels and not goal:
        header = _prose(text, header_width, int(header_px), look)
    else:
        header = _header(goal, text, header_width, int(header_px), look)
    # Without a goal the upper half is empty, and copying it would only cost time.
    top_px = 0 if goal else header.height() // 2
    painter.drawImage((width - header_width) // 2, top_px, header, 0, top_px)
    _paint_message(painter, width, height, look, page.message, height * (1 - 0.65 * FOOTER_SHARE))


def _paint_message(
    painter: QPainter, width: int, height: int, look: MatrixLook, message: str, y_px: float
) -> None:
    if message:
        line = " ".join(message.split())
        image = lettering(line, int(0.034 * height), _ink(look, 0.7), int(0.94 * width))
        stamp(painter, image, width / 2, y_px)


def _ink(look: MatrixLook, strength: float) -> str:
    return blend(look.background, look.flash, strength)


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
        _paint_caret_and_rule(painter, image, (len(text) - first + 0.15) * step_px, look)
    return image


@lru_cache(maxsize=4)
def _prose(text: str, width_px: int, height_px: int, look: MatrixLook) -> QImage:
    """As much of the end of a freely written text as fits."""
    face = font(int(0.3 * height_px))
    metrics = QFontMetricsF(face)
    # A letter is wider than four pixels, so no more than this can show.
    end = text[-1 - width_px // 4 :]
    shown = metrics.elidedText(end, Qt.TextElideMode.ElideLeft, width_px - 0.1 * height_px)
    image = blank(width_px, height_px)
    with drawing_on(image) as painter:
        painter.setFont(face)
        painter.setPen(QColor(_ink(look, 0.92)))
        painter.drawText(QPointF(0, 0.82 * height_px), shown)
        caret_x_px = metrics.horizontalAdvance(shown) + 0.02 * height_px
        _paint_caret_and_rule(painter, image, caret_x_px, look)
    return image


def _paint_caret_and_rule(painter: QPainter, header: QImage, x_px: float, look: MatrixLook) -> None:
    width_px, height_px = header.width(), header.height()
    caret = QRectF(x_px, 0.58 * height_px, 0.02 * height_px, 0.28 * height_px)
    painter.fillRect(caret, QColor(_ink(look, 0.55)))
    painter.fillRect(0, height_px - 2, width_px, 1 + height_px // 150, QColor(_ink(look, 0.18)))
