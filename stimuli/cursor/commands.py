"""What the cursor's scene can be told. Heights run from -1 (bottom) to 1 (top)."""

from dataclasses import dataclass

EDGE = "cursor/edge"
"""The ball has reached the far edge."""


@dataclass(frozen=True)
class Serve:
    """Show `target` (1 is the top one of `targets`) for `preview_s`, then let the ball cross.

    The first frame marks `cursor/ready` and `cue/TARGET`; then come `cursor/launch` and `EDGE`.
    A `hint` stands on the screen throughout.
    """

    number: int
    target: int
    targets: int
    preview_s: float
    flight_s: float
    hint: str = ""


@dataclass(frozen=True)
class Steer:
    height: float


@dataclass(frozen=True)
class Land:
    """Show whether the target was hit."""

    hit: bool


@dataclass(frozen=True)
class Message:
    """Drop any ball, and show this. Without text the court is empty."""

    text: str = ""
