"""Fits a word or a phrase on a key, in one line or two."""

from functools import lru_cache

from PyQt6.QtGui import QFontMetricsF, QPainter

from stimuli.display.sprites import measured_font, write

MEASURING_PX = 100
LINE_SPACING = 1.15
MOST_LETTERS = 120
FINEST_PX, SIZE_STEP_PX = 16, 2
"""Each new font size costs Qt a millisecond or more, so labels share fewer sizes."""


@lru_cache(maxsize=512)
def width_em(line: str) -> float:
    """A line's width in bold, in font sizes."""
    return (
        QFontMetricsF(measured_font(MEASURING_PX, True)[0]).horizontalAdvance(line) / MEASURING_PX
    )


@lru_cache(maxsize=256)
def wrapped(label: str, snug_em: float, most_em: float) -> tuple[str, ...]:
    """Breaks at a space beyond `snug_em`. Only beyond `most_em` are words broken or cut short."""
    label = " ".join(label.split())[:MOST_LETTERS]
    if width_em(label) <= snug_em:
        return (label,)
    spaces = [place for place, letter in enumerate(label) if letter == " "]
    if spaces:
        place = min(spaces, key=lambda place: abs(2 * place + 1 - len(label)))
        lines = label[:place], label[place + 1 :]
        if max(map(width_em, lines)) <= most_em:
            return lines
    elif width_em(label) <= most_em:
        return (label,)
    if width_em(label) <= 1.7 * most_em and not spaces:
        place = len(label) // 2
    else:
        place = _fitting(label, most_em)
        place = max((space for space in spaces if space <= place), default=place)
    first, rest = label[:place] + ("" if place in spaces else "-"), label[place:].lstrip()
    if width_em(rest) > most_em:
        rest = rest[: _fitting(rest, most_em)].rstrip() + "…"
    return first, rest


def _fitting(text: str, room_em: float) -> int:
    """About how many letters fit, with one more sign after them."""
    return max(1, int(len(text) * (room_em - 1) / width_em(text)))


def paint_caption(
    painter: QPainter,
    lines: tuple[str, ...],
    size_px: float,
    room_px: float,
    colour: str,
    bold: bool,
) -> None:
    """Centred on the painter's origin, with both lines shrunk alike to fit `room_px`."""
    size_px = min(size_px, room_px / max(0.1, *map(width_em, lines)))
    if size_px > FINEST_PX:
        size_px -= size_px % SIZE_STEP_PX
    for number, line in enumerate(lines):
        y_px = (number - (len(lines) - 1) / 2) * LINE_SPACING * size_px
        write(painter, line, int(size_px), colour, int(room_px), bold, 0, y_px)
