"""How imagined movements turn and lengthen the arrow."""

from collections.abc import Sequence
from dataclasses import dataclass

from assets.translations import tr
from processing.decoding import WindowDecision
from processing.errors import DataError
from processing.hexospell.arrangement import HEXAGONS
from processing.markers import REST

SECTOR_DEG = 360 / HEXAGONS
LONGEST_STEP_S = 0.35
"""Decisions further apart than this have a gap in the signal between them."""
_BEST_FOR_TURNING = ("right", "left")
_BEST_FOR_CONFIRMING = ("feet", "left")


@dataclass(frozen=True)
class Steering:
    """The class that turns the arrow and the one that lengthens it, and how fast they do."""

    turn: str
    confirm: str
    turn_deg_per_s: float
    confirm_s: float


def roles(classes: Sequence[str]) -> tuple[str, str]:
    """Of a model's classes, the one that turns and the one that confirms."""
    movements = [name for name in classes if name != REST]
    if len(movements) < 2 or REST not in classes:
        raise DataError(
            tr(
                "Hex-o-Spell needs a model of two imagined movements and rest, but this one "
                "knows {classes}. Calibrate again for Hex-o-Spell.",
                classes=", ".join(classes),
            )
        )
    turn = next(n for n in (*_BEST_FOR_TURNING, *movements) if n in movements and n != "feet")
    movements.remove(turn)
    return turn, next(name for name in (*_BEST_FOR_CONFIRMING, *movements) if name in movements)


@dataclass(frozen=True)
class Arrow:
    """As it was at `time_s`. The angle runs clockwise from the top; at length 1 it selects."""

    time_s: float
    angle_deg: float
    length: float = 0.0

    @property
    def hexagon(self) -> int:
        return int((self.angle_deg + SECTOR_DEG / 2) // SECTOR_DEG) % HEXAGONS

    @property
    def full(self) -> bool:
        return self.length >= 1

    def after(self, decision: WindowDecision, steering: Steering) -> "Arrow":
        """Only the signal's own time counts, so a late decision moves it as a prompt one would."""
        step_s = decision.time_s - self.time_s
        if step_s <= 0:
            return self
        if step_s > LONGEST_STEP_S:
            return Arrow(decision.time_s, self.angle_deg)
        turned_deg = steering.turn_deg_per_s * step_s * (decision.command == steering.turn)
        grown = step_s / steering.confirm_s * (1 if decision.command == steering.confirm else -1)
        length = round(min(1.0, max(0.0, self.length + grown)), 6)
        turned = Arrow(decision.time_s, (self.angle_deg + turned_deg) % 360, length)
        # What was gathered for one hexagon is no evidence for the next.
        return turned if turned.hexagon == self.hexagon else Arrow(turned.time_s, turned.angle_deg)
