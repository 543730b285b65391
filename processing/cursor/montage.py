"""The electrodes over the hands' motor cortex, and the Laplacian around each."""

from collections.abc import Sequence

from assets.translations import tr
from processing.errors import DataError

_GRID = [
    line.split()
    for line in (
        "f7  f5  f3  f1  fz  f2  f4  f6  f8",
        "ft7 fc5 fc3 fc1 fcz fc2 fc4 fc6 ft8",
        "t7  c5  c3  c1  cz  c2  c4  c6  t8",
        "tp7 cp5 cp3 cp1 cpz cp2 cp4 cp6 tp8",
        "p7  p5  p3  p1  pz  p2  p4  p6  p8",
    )
]
_PLACES = {name: (y, x) for y, line in enumerate(_GRID) for x, name in enumerate(line)}
_NAMES = {place: name for name, place in _PLACES.items()}
_HAND_AREA = [
    f"{row}{number}" for pair in ("34", "12", "56") for row in ("c", "cp", "fc") for number in pair
]
"""The likeliest to carry a hand's mu rhythm come first."""


def on_grid(names: Sequence[str]) -> list[str]:
    """Those that a Laplacian could use."""
    return [name for name in names if name.casefold() in _PLACES]


def hand_electrodes(names: Sequence[str]) -> list[str]:
    """Those over the hands' cortex, C3 first. Refuses a cap that has none."""
    present = {name.casefold(): name for name in names}
    found = [present[name] for name in _HAND_AREA if name in present]
    if not found:
        raise DataError(
            tr(
                "The cursor needs a working electrode over the motor cortex of a hand, such as "
                "C3 or C4, but there is only {present}. Add one, or correct the channels' names.",
                present=", ".join(names) or tr("no EEG channel"),
            )
        )
    return found


def laplacian(centre: str, names: Sequence[str]) -> tuple[str, ...]:
    """The centre, then a neighbour in each direction that has one.

    The next-nearest 10-10 place is preferred, since the nearest shares much of the rhythm.
    """
    present = {name.casefold(): name for name in names}
    y, x = _PLACES[centre.casefold()]
    neighbours = []
    for down, right in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        places = [_NAMES.get((y + steps * down, x + steps * right)) for steps in (2, 1)]
        neighbours += [present[name] for name in places if name in present][:1]
    return (centre, *neighbours)
