"""What each format's module hands back from `scan(path)`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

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
    """

    description: Description
    excerpt_uv: np.ndarray
    load: Callable[[], tuple[np.ndarray, np.ndarray]]
