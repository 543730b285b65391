"""What the operator may choose."""

from dataclasses import dataclass

LIMITS: dict[str, tuple[float, float]] = {
    "cursor.targets": (2, 4),
    "cursor.balls": (4, 200),
    "cursor.flight_s": (2.0, 10.0),
}
CHOICES: dict[str, tuple[str, ...]] = {}


@dataclass(frozen=True)
class CursorSettings:
    targets: int = 2
    balls: int = 24
    flight_s: float = 4.0
