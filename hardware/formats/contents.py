"""What each format's module hands back from `scan(path, options)`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError
from processing.markers import Marker
from processing.recording import SignalInfo


@dataclass(frozen=True, kw_only=True)
class Description:
    """A recording without its samples. `start_s` is the stamp of the first."""

    info: SignalInfo
    samples: int
    start_s: float
    duration_s: float
    markers: tuple[Marker, ...] = ()
    about: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Contents:
    """`excerpt_uv` (channels, n) is a second or two from the middle, to judge amplitudes by.

    `load` reads everything: float32 microvolts (channels, samples) and stamps (samples,).
    `gains` (channels,) are the microvolts that a stored value of 1 was taken for.
    """

    description: Description
    excerpt_uv: np.ndarray
    load: Callable[[], tuple[np.ndarray, np.ndarray]]
    gains: np.ndarray | float = 1.0
    unit_known: bool = True


def no_samples(path: Path) -> HardwareError:
    return HardwareError(tr("{path} holds no samples. Choose another recording.", path=path))
