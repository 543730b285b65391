"""Which target channel stands for which finger."""

import math
import re
from collections.abc import Sequence

import numpy as np

from stimuli.fingers.commands import FINGERS

_NAMES = ("thumb|pouce", "index", "middle|majeur", "ring|annulaire", "little|pinky|auriculaire")


def named_finger(channel: str) -> str | None:
    found = (re.search(rf"(?<![a-z])({own})", channel.lower()) for own in _NAMES)
    return next((finger for finger, match in zip(FINGERS, found, strict=True) if match), None)


def fingers_of(targets: Sequence[str]) -> dict[str, int]:
    """Each finger's place among the targets: by name, and otherwise in order from the thumb."""
    places: dict[str, int] = {}
    for place, name in enumerate(targets):
        if finger := named_finger(name):
            places.setdefault(finger, place)
    free = [finger for finger in FINGERS if finger not in places]
    unnamed = [place for place, name in enumerate(targets) if not named_finger(name)]
    return places | dict(zip(free, unnamed, strict=False))


def shuffled_cues(targets: Sequence[str], count: int, rng: np.random.Generator) -> tuple[str, ...]:
    """In rounds of every finger, so that each part of a recording has them all."""
    fingers = list(fingers_of(targets))
    rounds = [rng.permutation(fingers) for _ in range(math.ceil(count / len(fingers)))]
    return tuple(str(finger) for own in rounds for finger in own)[:count]
