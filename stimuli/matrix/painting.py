"""Draws the matrix: the text above, the symbols in the middle, and a message below."""

from collections.abc import Iterator
from functools import lru_cache

from PyQt6.QtGui import QColor, QImage, QPainter

from assets.translations import tr
from processing.markers import SPACE
from stimuli.display.sprites import lettering, stamp
from stimuli.matrix import header
from stimuli.matrix.commands import MatrixLook, Page
from stimuli.matrix.keys import Key, blend, cue_image, idle_image, lit_image, result_image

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
    keys, across_px = _placed_keys(width, height, look.size, page.rows, page.labels)
    for key, x_px, y_px in keys:
        if key.name == page.result:
            image = result_image(key, look)
        elif key.name == page.cue:
            image = cue_image(key, look)
        else:
            image = lit_image(key, look) if key.name in lit else idle_image(key, look)
        stamp(painter, image, x_px, y_px)
    header_width = int(min(0.92 * width, max(1.25 * height, across_px)))
    goal, text = (line.replace("\n", "↵") for line in (page.goal, page.text))
    header_px = int(height * HEADER_SHARE)
    if page.labels and not goal:
        image = header.prose(text, header_width, header_px, look)
    else:
        image = header.copying(goal, text, header_width, header_px, look)
    painter.drawImage((width - header_width) // 2, header_px - image.height(), image)
    _paint_message(painter, width, height, look, page.message, height * (1 - FOOTER_SHARE / 2))


def flash_images(width: int, height: int, look: MatrixLook, page: Page) -> Iterator[QImage]:
    """Each is made when it is asked for. Words come first, since they are the likeliest new."""
    if any(page.rows):
        keys, _ = _placed_keys(width, height, look.size, page.rows, page.labels)
        for key, _, _ in sorted(keys, key=lambda placed: not placed[0].is_wide):
            yield lit_image(key, look)


@lru_cache(maxsize=4)
def _placed_keys(
    width: int,
    height: int,
    size: float,
    rows: tuple[tuple[str, ...], ...],
    labels: tuple[tuple[str, str], ...],
) -> tuple[list[tuple[Key, float, float]], float]:
    """Each key with its centre, and the width of them all."""
    header_px, room_px = height * HEADER_SHARE, height * (1 - HEADER_SHARE - FOOTER_SHARE)
    columns = max(len(row) for row in rows)
    cell_height = size * min(room_px / len(rows), width / columns)
    widest = WIDEST_LABELLED_CELL if labels else WIDEST_CELL
    cell_width = min(widest * cell_height, size * width / columns)
    shown = dict(labels)
    if labels and shown.get(SPACE, SPACE) == SPACE:
        shown[SPACE] = tr("Space")
    keys = []
    for row, symbols in enumerate(rows):
        y_px = header_px + room_px / 2 + (row - (len(rows) - 1) / 2) * cell_height
        for column, symbol in enumerate(symbols):
            key = Key(symbol, shown.get(symbol, symbol), int(cell_width), int(cell_height))
            keys.append((key, width / 2 + (column - (columns - 1) / 2) * cell_width, y_px))
    return keys, columns * cell_width


def _paint_message(
    painter: QPainter, width: int, height: int, look: MatrixLook, message: str, y_px: float
) -> None:
    """On a band across the screen, which shows from the corner of the eye."""
    if message:
        band_px = round(FOOTER_SHARE * height)
        band = QColor(blend(look.background, look.result, 0.28))
        painter.fillRect(0, round(y_px - band_px / 2), width, band_px + 1, band)
        line = " ".join(message.split())
        image = lettering(line, int(0.046 * height), look.flash, int(0.94 * width))
        stamp(painter, image, width / 2, y_px)
