"""The flicker's settings, and the calibration scene's commands."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Flicker:
    """`square` asks for a square wave, which needs frequencies that divide the refresh rate."""

    frequencies_hz: tuple[float, ...] = (6.0, 10.0, 15.0)
    square: bool = False


@dataclass(frozen=True)
class Trial:
    """The arrow points at a target for `rest_s` with all targets still; then they flicker.

    `label` is a frequency's name, or `rest` for the steady target. The first flickering frame
    marks `ssvep/LABEL` with the trial's duration, and `trial/end` follows the last.
    """

    label: str
    rest_s: float
    duration_s: float


@dataclass(frozen=True)
class Hold:
    """Stop flickering, drop any trial, and show this message."""

    message: str = ""
