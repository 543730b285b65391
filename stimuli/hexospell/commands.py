"""What the Hex-o-Spell scene can be told, and the markers that it answers with."""

from dataclasses import dataclass

TEXT, BOARD, ARROW, CHOSEN = "hex/text", "hex/board", "hex/arrow", "hex/chosen"
BETWEEN_HEXAGONS = "|"

Hexagons = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Board:
    """Show these symbols by these labels, clockwise from the top, with the arrow still.

    Its first frame marks `hex/text`, then `hex/board`. `goal` is the text to copy, if any.
    """

    hexagons: Hexagons = ((),) * 6
    labels: Hexagons = ((),) * 6
    angle_deg: float = 0.0
    text: str = ""
    goal: str = ""
    hint: str = ""


@dataclass(frozen=True)
class Point:
    """Glide the arrow here, and mark `hex/arrow`. At length 1 it touches the hexagon."""

    angle_deg: float
    length: float


@dataclass(frozen=True)
class Choose:
    """Light this hexagon up, show the text as it now is, and mark `hex/chosen` and `hex/text`."""

    hexagon: int
    text: str


@dataclass(frozen=True)
class Message:
    """Show this in place of the hexagons."""

    text: str


@dataclass(frozen=True)
class View:
    """All that a frame shows. `stage` is `wait`, `steer` or `chosen`."""

    board: Board = Board()
    angle_deg: float = 0.0
    length: float = 0.0
    stage: str = "wait"
    message: str = ""
