"""Everything that one frame of the game shows."""

from dataclasses import dataclass

from stimuli.spaceship.commands import Steer, View
from stimuli.spaceship.game import Shot


@dataclass(frozen=True)
class Burst:
    """What is left of a target that was hit. `age` runs from 0 to 1."""

    angle_deg: float
    age: float = 0.0


@dataclass(frozen=True)
class Picture:
    """`lights` are the controls' luminance, or None while they are still."""

    view: View
    steer: Steer
    targets: int = 0
    lights: tuple[float, ...] | None = None
    shot: Shot | None = None
    burst: Burst | None = None
    countdown: int = 0
    over: bool = False
    message: str = ""
    hint: str = ""
