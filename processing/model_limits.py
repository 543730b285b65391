"""The most that a model may claim. Each limit is well above real use; see docs/model-format.md."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from assets.translations import tr

MAX_HEADER_BYTES = 4 * 2**20
MAX_ARRAYS = 256
MAX_CHANNELS = 2048
MAX_RATE_HZ = 100_000.0
MAX_WINDOW_S = 30.0
MAX_EXAMPLES = 5000
LONGEST_LISTS = {"classes": 64, "frequencies_hz": 256, "bands_hz": 16, "targets": MAX_CHANNELS}
"""Settings whose length decides how much a decoder allocates."""
_SHORTEST_WINDOW_S = 0.1
_LARGEST_VALUE = np.float64(1e60)
_PARADIGMS = ("p300", "auditory", "errp", "ssvep", "imagery", "cursor", "fingers")
_COMPLEX = ("scorer_atoms", "method_filters", "method_waveforms", "method_templates")
"""The only arrays of these paradigms that may be complex."""


def excess(
    channel_count: int,
    rate_hz: float,
    settings: Mapping[str, Any],
    arrays: Mapping[str, np.ndarray],
) -> str | None:
    """The first limit that is passed, in words."""
    for name, claimed, limit in _claims(channel_count, rate_hz, settings, arrays):
        if claimed > limit:
            return excess_text(name, claimed, limit)
    return None


def check_values(
    settings: Mapping[str, Any], arrays: Mapping[str, np.ndarray], paradigm: str
) -> None:
    """Raises `ValueError` or `TypeError` for what no calibration gives, whatever its method."""
    classes = settings.get("classes", [])
    if not all(isinstance(name, str) for name in classes) or len(set(classes)) < len(classes):
        raise ValueError("the classes are not distinct names")
    if settings.get("window_s", MAX_WINDOW_S) < _SHORTEST_WINDOW_S:
        raise ValueError("the window is too short")
    for name, array in arrays.items():
        if np.iscomplexobj(array) and paradigm in _PARADIGMS and name not in _COMPLEX:
            raise TypeError(f"{name} is complex")
        sizes = np.abs(array)
        if ((sizes > _LARGEST_VALUE) & np.isfinite(sizes)).any():
            raise ValueError(f"{name} would overflow")


def excess_text(name: str, claimed: float, limit: float) -> str:
    return tr(
        "{name} is {claimed:.10g}, and the limit is {limit:.10g}",
        name=name,
        claimed=claimed,
        limit=limit,
    )


def _claims(
    channel_count: int,
    rate_hz: float,
    settings: Mapping[str, Any],
    arrays: Mapping[str, np.ndarray],
) -> Iterator[tuple[str, float, float]]:
    yield tr("the number of channels"), channel_count, MAX_CHANNELS
    yield tr("the number of arrays"), len(arrays), MAX_ARRAYS
    yield "rate_hz", rate_hz, MAX_RATE_HZ
    if isinstance(window_s := settings.get("window_s"), int | float):
        yield "window_s", window_s, MAX_WINDOW_S
    for name, limit in LONGEST_LISTS.items():
        if isinstance(values := settings.get(name), list):
            yield tr("the length of {name}", name=name), len(values), limit
    # A model of movements is trained again from its examples whenever it is opened.
    if "labels" in arrays:
        yield tr("the length of {name}", name="labels"), np.size(arrays["labels"]), MAX_EXAMPLES
        classes = len(np.unique(arrays["labels"]))
        yield tr("the length of {name}", name="classes"), classes, LONGEST_LISTS["classes"]
