"""The images of one key: idle, lit, cued and selected."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import QPointF, QRectF, Qt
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


@lru_cache(maxsize=64)
def blend(start: str, end: str, share: float) -> str:
    """The colour that lies a `share` of the way from `start` to `end`."""
    back, fore = QColor(start), QColor(end)
    pairs = ((back.red(), fore.red()), (back.green(), fore.green()), (back.blue(), fore.blue()))
    return "#" + "".join(f"{round(low + share * (high - low)):02x}" for low, high in pairs)


def _kept(make: Callable[[Key, MatrixLook], QImage]) -> Callable[[Key, MatrixLook], QImage]:
    """Words are cached apart, so that a stream of suggestions never pushes the letters out."""
    signs, words = lru_cache(maxsize=256)(make), lru_cache(maxsize=64)(make)
    return lambda key, look: (words if key.is_wide else signs)(key, look)


def idle_and_lit(key: Key, look: MatrixLook) -> tuple[QImage, QImage]:
    return idle_image(key, look), lit_image(key, look)


@_kept
def idle_image(key: Key, look: MatrixLook) -> QImage:
    scale, room = (0.9, 0.72) if look.highlight == "enlarge" else (1.0, ROOM)
    with _canvas(key, tight=not key.is_wide) as (idle, painter):
        _paint_ground(painter, key, look)
        # Thin strokes need more contrast than a large letter does.
        colour = blend(look.idle, look.flash, 0.2) if len(key.label) > 1 else look.idle
        _paint_label(painter, key, colour, scale, room, bold=False)
    return idle


@_kept
def lit_image(key: Key, look: MatrixLook) -> QImage:
    with _canvas(key) as (lit, painter):
        if look.highlight == "colour":
            _paint_tile(painter, key, 0.14, GREEN)
            _paint_label(painter, key, "#000000", 1.1, 0.86)
        elif look.highlight == "enlarge":
            _paint_label(painter, key, look.flash, 1.6, 0.99)
        elif look.highlight == "face":
            _paint_ground(painter, key, look)
            stamp(painter, face(int(0.96 * min(key.width_px, key.height_px))), 0, 0)
        else:
            _paint_ground(painter, key, look, lit=True)
            _paint_label(painter, key, look.flash, 1.19, 0.88)
    return lit


@lru_cache(maxsize=8)
def cue_image(key: Key, look: MatrixLook) -> QImage:
    """The label inside a ring."""
    with _canvas(key) as (image, painter):
        _paint_tile(painter, key, 0.46, look.cue, line=0.045)
        _paint_label(painter, key, look.cue, 1.0, 0.76)
    return image


@lru_cache(maxsize=8)
def result_image(key: Key, look: MatrixLook) -> QImage:
    """The label cut out of a filled tile."""
    with _canvas(key) as (image, painter):
        _paint_tile(painter, key, 0.14, look.result)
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
        _paint_tile(painter, key, 0.24, blend(look.background, look.result, 0.3 if lit else 0.13))
    elif key.is_command:
        colour = look.flash if lit else blend(look.background, look.idle, 0.7)
        _paint_tile(painter, key, 0.08, colour, line=0.02)


def _paint_tile(painter: QPainter, key: Key, radius: float, colour: str, line: float = 0) -> None:
    """Filled, or an outline `line` thick. That and the corners' `radius` are in cell heights."""
    cell_px = key.width_px if key.is_wide else key.height_px
    tile = _tile(cell_px, key.height_px, radius, colour, line)
    painter.drawImage(-(cell_px // 2), -(key.height_px // 2), tile)


@lru_cache(maxsize=32)
def _tile(width_px: int, height_px: int, radius: float, colour: str, line: float) -> QImage:
    image = blank(width_px, height_px)
    tile = QRectF(0, 0, width_px - 0.08 * height_px, 0.92 * height_px)
    tile.moveCenter(QPointF(width_px // 2, height_px // 2))
    with drawing_on(image) as painter:
        painter.setPen(QPen(QColor(colour), line * height_px) if line else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(Qt.BrushStyle.NoBrush if line else QColor(colour))
        painter.drawRoundedRect(tile, radius * height_px, radius * height_px)
    return image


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
