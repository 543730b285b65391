"""Usual sets of electrodes, and where a 10-10 name lies on a flat head."""

import re
from collections.abc import Sequence

import numpy as np

from assets.translations import tr
from hardware.channels import standard_name
from hardware.errors import HardwareError

RIM = 0.8
"""The radius of the ring through Fpz, T7, Oz and T8."""
ROWS = {"FP": 4, "AF": 3, "F": 2, "FC": 1, "FT": 1, "C": 0, "T": 0, "CP": -1, "TP": -1}
ROWS |= {"P": -2, "PO": -3, "O": -4, "I": -5}


def presets() -> dict[str, tuple[str, ...]]:
    """Each montage's title, and its electrodes in the order of the amplifier's inputs."""
    cyton = "Fp1 Fp2 C3 C4 P7 P8 O1 O2"
    montages = {
        tr("Speller, 8 electrodes"): "Fz Cz P3 Pz P4 PO7 Oz PO8",
        tr("SSVEP, 4 electrodes"): "Oz O1 O2 POz",
        tr("SSVEP, 8 electrodes"): "Oz O1 O2 PO3 POz PO7 PO8 PO4",
        tr("Motor, 8 electrodes"): "FC3 FC4 C3 Cz C4 CP3 CPz CP4",
        tr("10-20, 19 electrodes"): "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2",
        "Muse": "TP9 AF7 AF8 TP10",
        "Unicorn": "Fz C3 Cz C4 Pz PO7 Oz PO8",
        "OpenBCI Cyton": cyton,
        "OpenBCI Cyton + Daisy": f"{cyton} F7 F8 F3 F4 T7 T8 P3 P4",
    }
    return {title: tuple(names.split()) for title, names in montages.items()}


def checked_names(typed: Sequence[str]) -> tuple[str, ...]:
    """The user's names in their 10-20 spelling. Refuses one that is empty or given twice."""
    names = tuple(standard_name(" ".join(name.split())) for name in typed)
    numbers: dict[str, int] = {}
    for number, name in enumerate(names, 1):
        if not name:
            raise HardwareError(tr("Give channel {number} a name.", number=number))
        if (first := numbers.setdefault(name.casefold(), number)) != number:
            raise HardwareError(
                tr(
                    "Channels {first} and {second} are both called {name}. Rename one of them.",
                    first=first,
                    second=number,
                    name=name,
                )
            )
    return names


def position(name: str) -> tuple[float, float] | None:
    """Cz is the origin, the nose is at y = 1 and the right ear at x = 1. None if unknown."""
    parts = re.fullmatch(r"([A-Z]+?)(Z|10|[1-9])", name.upper())
    if parts is None or parts[1] not in ROWS:
        return None
    row = ROWS[parts[1]]
    midline_y = RIM * row / 4
    if parts[2] == "Z":
        return 0.0, midline_y
    number = int(parts[2])
    # Each row runs from the midline to the rim, which it meets 18° on from the row before.
    outward = 1.0 if abs(row) >= 4 else (number + 1) // 2 / 4
    radius, angle = max(RIM, abs(midline_y)), np.radians(18 * np.clip(row, -4, 4))
    side = -1 if number % 2 else 1
    return (
        side * outward * radius * np.cos(angle),
        midline_y + outward * (radius * np.sin(angle) - midline_y),
    )
