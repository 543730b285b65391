"""The game's settings, commands and view."""

from dataclasses import dataclass

CONTROLS = ("left", "right", "fire")
"""In the order of the flicker's frequencies. `left` turns clockwise, `right` anticlockwise."""


@dataclass(frozen=True)
class Rules:
    """`target_size_deg` is the angle that a target fills, seen from the ship."""

    targets: int = 8
    turn_deg_per_s: float = 30.0
    target_size_deg: float = 24.0
    sound: bool = True
    seed: int = 0


@dataclass(frozen=True)
class View:
    """All that a game's progress consists of. Angles run clockwise from straight up."""

    heading_deg: float = 0.0
    target_deg: float = 0.0
    target_size_deg: float = 24.0
    hits: int = 0
    elapsed_s: float = 0.0


@dataclass(frozen=True)
class Play:
    """Count down, then flicker and run the timer, from this view or from the start."""

    view: View | None = None


@dataclass(frozen=True)
class Steer:
    """The control that is on, if any, and each control's evidence from 0 to 1."""

    control: str | None
    evidence: tuple[float, float, float] = (0.0, 0.0, 0.0)
