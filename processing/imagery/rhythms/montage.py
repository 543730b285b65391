"""Where electrodes lie relative to the motor cortex, told from their 10-20 names."""

import re
from collections.abc import Sequence

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.markers import REST

LANDMARKS = ("C3", "Cz", "C4")
"""Over the areas of the right hand, the feet and the left hand."""
MOST_SOURCES = 35
FEWEST_FOR_LAPLACIAN = 8
NEIGHBOURHOOD = 1.8
"""In steps of the grid: the width of the Gaussian that weighs a Laplacian's neighbours."""
_ROWS = "i oi o poo po ppo p cpp cp ccp c fcc fc ffc f aff af afp fp".split()  # noqa: SIM905
_FORWARD = {row: (number - _ROWS.index("c")) / 2 for number, row in enumerate(_ROWS)}
_FORWARD |= {row.replace("c", "t"): steps for row, steps in _FORWARD.items()} | {"n": 5.0}
_EARS = {"a1": (-5.0, 0.0), "a2": (5.0, 0.0), "m1": (-5.0, -1.0), "m2": (5.0, -1.0)}
_NAME = re.compile(r"([a-z]+?)(?:z|(10|[1-9])(h?))")


def place(channel: str) -> tuple[float, float] | None:
    """Steps of the 10-10 grid to the right of Cz and in front of it; None for another name."""
    match = _NAME.fullmatch(channel.casefold())
    if not match or match[1] not in _FORWARD:
        return _EARS.get(channel.casefold())
    number = int(match[2] or 0)
    sideways = (number + 1) // 2 - (0.5 if match[3] else 0.0)
    return (-sideways if number % 2 else sideways), _FORWARD[match[1]]


def steps_from(channels: Sequence[str], landmarks: Sequence[str]) -> np.ndarray:
    """(channels, landmarks), infinite for a channel of unknown place."""
    here = np.array([place(name) or (np.inf, np.inf) for name in channels])
    there = np.array([place(name) for name in landmarks])
    return np.linalg.norm(here[:, None] - there, axis=2)


def over_motor_cortex(channel: str) -> bool:
    """From FC5 to CP6."""
    right, forward = place(channel) or (np.inf, np.inf)
    return abs(right) <= 3 and abs(forward) <= 1


def nearest_rows(channels: Sequence[str], most: int) -> list[int]:
    """Those nearest the motor cortex, in their own order."""
    steps = steps_from(channels, LANDMARKS).min(axis=1)
    ranked = np.lexsort((steps, [not over_motor_cortex(name) for name in channels]))
    return sorted(ranked[:most].tolist())


def areas_of(classes: Sequence[str]) -> tuple[str, ...]:
    """The landmarks near which these classes are expected to differ."""
    return ("C3", "C4") if set(classes) <= {"left", "right", REST} else LANDMARKS


def allows_laplacian(channels: Sequence[str]) -> bool:
    return len(channels) >= FEWEST_FOR_LAPLACIAN and all(map(place, channels))


def laplacian(channels: Sequence[str]) -> np.ndarray:
    """(channels, channels): each less the mean of its neighbours."""
    weights = np.exp(-((steps_from(channels, channels) / NEIGHBOURHOOD) ** 2) / 2)
    np.fill_diagonal(weights, 0)
    return np.eye(len(channels)) - weights / weights.sum(axis=1, keepdims=True)


def coverage_warnings(channels: Sequence[str], classes: Sequence[str]) -> list[str]:
    """Refuses a cap that is known to miss the motor cortex."""
    if any(map(over_motor_cortex, channels)):
        areas = areas_of(classes)
        steps = steps_from(channels, areas).min(axis=0)
        return [
            tr("No working electrode is near {place}. Add one there if you can.", place=name)
            for name, nearest in zip(areas, steps, strict=True)
            if nearest > 1.5
        ]
    if all(map(place, channels)):
        raise DataError(
            tr(
                "No working channel is over the motor cortex (found: {found}). "
                "Put electrodes at C3, Cz and C4, and calibrate again.",
                found=", ".join(channels),
            )
        )
    return [
        tr(
            "No channel is named as over the motor cortex, so all were used. "
            "Check that the electrodes are near C3, Cz and C4, and give them those names."
        )
    ]
