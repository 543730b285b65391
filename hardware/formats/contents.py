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
    `load_warnings` is where `load` adds what shows only once everything is read.
    """

    description: Description
    excerpt_uv: np.ndarray
    load: Callable[[], tuple[np.ndarray, np.ndarray]]
    gains: np.ndarray | float = 1.0
    unit_known: bool = True
    load_warnings: list[str] = field(default_factory=list)


def excerpt_samples(channel_count: int, rate_hz: float) -> int:
    """Two seconds, or less of a signal so wide and fast that they would weigh on memory."""
    return min(int(2 * rate_hz) + 1, 1_000_000 // channel_count)


def no_samples(path: Path) -> HardwareError:
    return HardwareError(tr("{path} holds no samples. Choose another recording.", path=path))


def damaged(path: Path) -> HardwareError:
    return HardwareError(
        tr(
            "{path} is damaged, or is not the {format} file that its name says. "
            "Check the name, or copy the file again.",
            path=path,
            format=path.suffix[1:].upper(),
        )
    )


def cut_short(seconds: float) -> str:
    return tr("The file is cut short. Its first {seconds:.1f} s were read.", seconds=seconds)
