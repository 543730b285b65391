"""The images of one key: idle, lit, cued and selected."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from stimuli.display.sprites import blank, drawing_on, stamp
from stimuli.matrix.caption import paint_caption, width_em, wrapped
from stimuli.matrix.commands import MatrixLook
from stimuli.matrix.face import face

GREEN = "#2fd671"
"""The `colour` highlight. It is no setting, because flashes of saturated red provoke seizures."""
SIGN_SIZE, WORD_SIZE, TWO_LINE_SIZE, SMALLEST_SIZE = 0.52, 0.33, 0.27, 0.17
"""Font sizes of idle keys, in cell heights."""
ROOM = 0.82
"""The share of a cell's width that an idle label may take."""


@dataclass(frozen=True)
class Key:
    name: str
    label: str
    width_px: int
    height_px: int

    @property
    def is_command(self) -> bool:
        """Such as `<back>`."""
        return len(self.name) > 2 and self.name[0] == "<" and self.name[-1] == ">"

    @property
    def is_suggestion(self) -> bool:
        """Such as `word:hello`."""
        return not self.is_command and self.name.find(":") > 0

    @property
    def is_wide(self) -> bool:
        return len(self.label) > 1 or (bool(self.label) and (self.is_command or self.is_suggestion))


def blend(start: str, end: str, share: float) -> str:
    """The colour that lies a `share` of the way from `start` to `end`."""
    back, fore = QColor(start), QColor(end)
    pairs = ((back.red(), fore.red()), (back.green(), fore.green()), (back.blue(), fore.blue()))
    return "#" + "".join(f"{round(low + share * (high - low)):02x}" for low, high in pairs)


@lru_cache(maxsize=256)
def idle_and_lit(key: Key, look: MatrixLook) -> tuple[QImage, QImage]:
    """Made together, so that a first flash costs no more than a later one."""
    enlarging = look.highlight == "enlarge"
    with _canvas(key, tight=not key.is_wide) as (idle, painter):
        _paint_ground(painter, key, look)
        # Thin strokes need more contrast than a large letter does.
        colour = blend(look.idle, look.flash, 0.2) if len(key.label) > 1 else look.idle
        _paint_label(painter, key, colour, *((0.9, 0.72) if enlarging else (1.0, ROOM)), bold=False)
    with _canvas(key) as (lit, painter):
        if look.highlight == "colour":
            _paint_tile(painter, key, 0.14, fill=GREEN)
            _paint_label(painter, key, "#000000", 1.1, 0.86)
        elif enlarging:
            _paint_label(painter, key, look.flash, 1.6, 0.99)
        elif look.highlight == "face":
            _paint_ground(painter, key, look)
            stamp(painter, face(int(0.96 * min(key.width_px, key.height_px))), 0, 0)
        else:
            _paint_ground(painter, key, look, lit=True)
            _paint_label(painter, key, look.flash, 1.19, 0.88)
    return idle, lit


@lru_cache(maxsize=8)
def cue_image(key: Key, look: MatrixLook) -> QImage:
    """The label inside a ring."""
    with _canvas(key) as (image, painter):
        _paint_tile(painter, key, 0.46, outline=QPen(QColor(look.cue), 0.045 * key.height_px))
        _paint_label(painter, key, look.cue, 1.0, 0.76)
    return image


@lru_cache(maxsize=8)
def result_image(key: Key, look: MatrixLook) -> QImage:
    """The label cut out of a filled tile."""
    with _canvas(key) as (image, painter):
        _paint_tile(painter, key, 0.14, fill=look.result)
        _paint_label(painter, key, look.background, 1.08, 0.84)
    return image


@contextmanager
def _canvas(key: Key, tight: bool = False) -> Iterator[tuple[QImage, QPainter]]:
    """Painted from its centre. A frame costs what its images cover: `tight` holds one sign."""
    if tight:
        size_px = SIGN_SIZE * key.height_px
        image = blank(size_px * (width_em(key.label) + 0.1), 1.5 * size_px)
    else:
        image = blank(key.width_px if key.is_wide else key.height_px, key.height_px)
    with drawing_on(image) as painter:
        painter.translate(image.width() // 2, image.height() // 2)
        yield image, painter


def _paint_ground(painter: QPainter, key: Key, look: MatrixLook, lit: bool = False) -> None:
    """Suggestions lie on a tinted tile and commands in a frame. Letters have neither."""
    if not key.label:
        return
    if key.is_suggestion:
        _paint_tile(
            painter, key, 0.24, fill=blend(look.background, look.result, 0.3 if lit else 0.13)
        )
    elif key.is_command:
        colour = look.flash if lit else blend(look.background, look.idle, 0.7)
        _paint_tile(painter, key, 0.08, outline=QPen(QColor(colour), 0.02 * key.height_px))


def _paint_tile(
    painter: QPainter, key: Key, radius: float, fill: str | None = None, outline: QPen | None = None
) -> None:
    """`radius` is that of the corners, in cell heights."""
    height_px = 0.92 * key.height_px
    width_px = key.width_px - 0.08 * key.height_px if key.is_wide else height_px
    painter.setPen(outline or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
    tile = QRectF(-width_px / 2, -height_px / 2, width_px, height_px)
    painter.drawRoundedRect(tile, radius * key.height_px, radius * key.height_px)


def _paint_label(
    painter: QPainter, key: Key, colour: str, scale: float, room: float, bold: bool = True
) -> None:
    """`scale` multiplies the idle size, and `room` is a share of the cell's width."""
    room_heights = ROOM * key.width_px / max(1, key.height_px)
    lines = wrapped(key.label, room_heights / TWO_LINE_SIZE, room_heights / SMALLEST_SIZE)
    if len(lines) > 1:
        size = min(0.4, scale * TWO_LINE_SIZE)
    else:
        size = scale * (WORD_SIZE if len(key.label) > 1 or key.is_suggestion else SIGN_SIZE)
    paint_caption(painter, lines, size * key.height_px, room * key.width_px, colour, bold)
