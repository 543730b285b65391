"""Where the subject looks, in SSVEP calibration and in the game."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import exp

import numpy as np

from processing.markers import TRIAL_ABORT, TRIAL_END, Marker

CONTROLS = LEFT, RIGHT, FIRE = ("left", "right", "fire")
"""In the order of the flicker's frequencies."""
REACTION_S = 0.25
REACTION_SPREAD = 0.25
"""The standard deviation of the logarithm of the reaction time."""
SHIFT_S = 0.15
"""From leaving one target until the eyes and attention have settled on the next."""


@dataclass(frozen=True)
class Look:
    """From this time on the eyes are `at` a control, a trial's class, or nothing."""

    time_s: float
    at: str | None


def _wanted_control(view: Mapping[str, float]) -> str:
    clockwise_deg = (view["target_deg"] - view["heading_deg"] + 180) % 360 - 180
    if abs(clockwise_deg) <= view["target_size_deg"] / 2:
        return FIRE
    return LEFT if clockwise_deg > 0 else RIGHT


class Gaze:
    """Follows the cue, or the ship and its target. What the decoder says plays no part."""

    def __init__(self, generator: np.random.Generator) -> None:
        self._generator = generator
        self._wanted: str | None = None

    def see(self, marker: Marker) -> list[Look]:
        """The looks that the marker leads to. They replace any planned from their time on."""
        if marker.kind == "ssvep":
            self._wanted = None
            looks = self._turn_to(marker.value, marker.time_s)
            if marker.duration_s > looks[-1].time_s - marker.time_s:
                looks.append(Look(marker.time_s + marker.duration_s + REACTION_S, None))
            return looks
        if marker.text in (TRIAL_END, TRIAL_ABORT, "game/start", "game/end"):
            return self._turn_to(None, marker.time_s)
        if marker.text.startswith("game/view "):
            try:
                return self._turn_to(_wanted_control(marker.fields), marker.time_s)
            except (KeyError, ValueError):
                # Another program's marker of the same name is ignored, like any unknown one.
                return []
        return []

    def _turn_to(self, wanted: str | None, seen_s: float) -> list[Look]:
        if wanted == self._wanted:
            return []
        self._wanted = wanted
        late = float(np.clip(self._generator.standard_normal(), -3, 3))
        leaves_s = seen_s + REACTION_S * exp(REACTION_SPREAD * late)
        return [Look(leaves_s, None), Look(leaves_s + SHIFT_S, wanted)]
