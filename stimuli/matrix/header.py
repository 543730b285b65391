"""The text above the matrix: a goal with its copy, or what is freely written."""

from functools import lru_cache
from math import ceil

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QImage, QPainter

from stimuli.display.sprites import blank, drawing_on, measured_font
from stimuli.matrix.commands import MatrixLook
from stimuli.matrix.keys import blend


def _ink(look: MatrixLook, strength: float) -> str:
    return blend(look.background, look.flash, strength)


@lru_cache(maxsize=2)
def _fixed_font(size_px: int) -> tuple[QFont, float]:
    """With the distance from one letter to the next."""
    face = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    face.setStyleHint(QFont.StyleHint.Monospace)
    face.setPixelSize(size_px)
    face.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, round(0.09 * size_px))
    return face, max(1.0, QFontMetricsF(face).horizontalAdvance("M"))


@lru_cache(maxsize=2)
def copying(goal: str, text: str, width_px: int, height_px: int, look: MatrixLook) -> QImage:
    """The goal, with what is written letter under letter, scrolled to keep the caret in view."""
    face, step_px = _fixed_font(max(1, int(0.28 * height_px)))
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
            wanted, y_px = len(text) - first, baseline * height_px
            ink = _ink(look, strength)
            for start, stop, colour in (
                (0, wanted, ink),
                (wanted, wanted + 1, look.cue),
                (wanted + 1, places, ink),
            ):
                painter.setPen(QColor(colour))
                painter.drawText(QPointF((start + 0.07) * step_px, y_px), shown[start:stop])
        _paint_caret_and_rule(
            painter, width_px, height_px, (len(text) - first + 0.15) * step_px, look
        )
    return image


@lru_cache(maxsize=2)
def prose(text: str, width_px: int, height_px: int, look: MatrixLook) -> QImage:
    """As much of the end of a freely written text as fits: the header's lower half alone."""
    face, _ = measured_font(int(0.3 * height_px), False)
    metrics = QFontMetricsF(face)
    # A letter is wider than a fifth of the font's size, so no more than this can show.
    end = text[-1 - 5 * width_px // face.pixelSize() :]
    shown = metrics.elidedText(end, Qt.TextElideMode.ElideLeft, width_px - 0.1 * height_px)
    image = blank(width_px, height_px - height_px // 2)
    with drawing_on(image) as painter:
        painter.translate(0, -(height_px // 2))
        painter.setFont(face)
        painter.setPen(QColor(_ink(look, 0.92)))
        painter.drawText(QPointF(0, 0.82 * height_px), shown)
        caret_x_px = metrics.horizontalAdvance(shown) + 0.02 * height_px
        _paint_caret_and_rule(painter, width_px, height_px, caret_x_px, look)
    return image


def _paint_caret_and_rule(
    painter: QPainter, width_px: int, height_px: int, x_px: float, look: MatrixLook
) -> None:
    caret = QRectF(x_px, 0.58 * height_px, 0.02 * height_px, 0.28 * height_px)
    painter.fillRect(caret, QColor(_ink(look, 0.55)))
    painter.fillRect(0, height_px - 2, width_px, 1 + height_px // 150, QColor(_ink(look, 0.18)))
