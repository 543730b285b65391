"""Draws the imagery task: the cue on a card in the middle, and bars that grow out of it."""

from collections.abc import Iterable
from functools import lru_cache

from PyQt6.QtCore import QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from assets.translations import tr
from stimuli.display.sprites import CARD, blank, drawing_on, lettering, paint_notice, stamp
from stimuli.imagery.commands import Look, class_name
from stimuli.imagery.pictures import draw_picture

_SIDES = {"left": (-1, 0), "right": (1, 0), "feet": (0, 1), "rest": (0, -1)}
_TRACK, _QUIET, _INK = "#1c2635", "#8a939e", "#f2f4f7"
_BAR, _HIT, _MISS = "#4da3ff", "#2fc584", "#f0a43a"
_CARD_SIDE, _GAP, _BREADTH, _LENGTH = 0.3, 0.012, 0.085, 0.26
"""As shares of the screen's shorter side."""


def paint_look(painter: QPainter, width: int, height: int, look: Look) -> None:
    unit_px, x_px, y_px = min(width, height), width // 2, height // 2
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    if look.message:
        paint_notice(painter, width, height, look.message)
        return
    verdict = "" if not look.result else _HIT if look.result == look.cue else _MISS
    for name, side in _sides(look.lengths).items():
        track = _bar(side, 1.0, unit_px).translated(x_px, y_px)
        if name == look.cue:
            rim_px = max(2, unit_px // 270)
            painter.fillRect(track.adjusted(-rim_px, -rim_px, rim_px, rim_px), QColor(_INK))
        painter.fillRect(track, QColor(_TRACK))
        bar = _bar(side, look.lengths[name], unit_px).translated(x_px, y_px)
        painter.fillRect(bar, QColor(verdict or _BAR))
        ink = _INK if name == look.cue else _QUIET
        word = lettering(class_name(name), max(11, unit_px // 28), ink, track.width() * 2)
        reach = _CARD_SIDE / 2 + _GAP + (_LENGTH + 0.035 if side[1] else _LENGTH / 2)
        below = 0.0 if side[1] else _BREADTH / 2 + 0.04
        at = (side[0] * reach, side[1] * reach + below)
        stamp(painter, word, x_px + at[0] * unit_px, y_px + at[1] * unit_px)
    named = look.result or look.cue
    card = _card(round(_CARD_SIDE * unit_px), named, class_name(named), verdict)
    stamp(painter, card, x_px, y_px)


def _sides(classes: Iterable[str]) -> dict[str, tuple[int, int]]:
    """A class of another name, from someone else's recording, takes a side that is free."""
    names = list(classes)
    free = [side for name, side in _SIDES.items() if name not in names]
    others = zip((name for name in names if name not in _SIDES), free, strict=False)
    return {name: _SIDES[name] for name in names if name in _SIDES} | dict(others)


def _bar(side: tuple[int, int], length: float, unit_px: int) -> QRect:
    """About the middle of the screen."""
    near_px = round((_CARD_SIDE / 2 + _GAP) * unit_px)
    long_px, broad_px = round(length * _LENGTH * unit_px), round(_BREADTH * unit_px)
    start_px = near_px if sum(side) > 0 else -near_px - long_px
    if side[0]:
        return QRect(start_px, -broad_px // 2, long_px, broad_px)
    return QRect(-broad_px // 2, start_px, broad_px, long_px)


@lru_cache(maxsize=32)
def _card(side_px: int, label: str, word: str, verdict: str) -> QImage:
    """A cross; or the class's picture; or, in the colour `verdict`, a tick or a cross-out."""
    image, line_px, middle_px = blank(side_px, side_px), max(1.5, side_px / 90), side_px / 2
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(verdict or (_INK if label else _TRACK)), line_px))
        painter.setBrush(QColor(CARD))
        inside = QRectF(image.rect()).adjusted(line_px, line_px, -line_px, -line_px)
        painter.drawRoundedRect(inside, side_px / 10, side_px / 10)
        if not label:
            stamp(painter, lettering("+", side_px // 3, _QUIET, side_px), middle_px, middle_px)
            return image
        caption = lettering(word, side_px // 8, verdict or _INK, int(0.85 * side_px), True)
        stamp(painter, caption, middle_px, 0.84 * side_px)
        if verdict:
            sign = lettering("✓" if verdict == _HIT else "✕", side_px // 2, verdict, side_px)
            stamp(painter, sign, middle_px, 0.33 * side_px)
            # Or else a cross over “Feet” would seem to say that the feet were asked for.
            read = lettering(tr("Evoke read"), side_px // 10, _INK, int(0.85 * side_px))
            stamp(painter, read, middle_px, 0.69 * side_px)
        else:
            painter.translate(middle_px, 0.41 * side_px)
            painter.scale(0.62 * side_px, 0.62 * side_px)
            draw_picture(painter, label, QColor(_INK))
    return image
