"""Checks that the loaders of models share. Each raises `ValueError`, for the loader to word."""

from collections.abc import Mapping

import numpy as np

from processing.channels import ChannelRepair


def require_shapes(
    arrays: Mapping[str, np.ndarray], shapes: Mapping[str, str], **sides: int
) -> None:
    """Each letter of a shape stands for one length throughout. Values must be finite."""
    for name, letters in shapes.items():
        array = arrays[name]
        lengths = zip(letters, array.shape, strict=True)
        if not all(0 < length == sides.setdefault(letter, length) for letter, length in lengths):
            raise ValueError(f"{name} has the wrong shape")
        if not np.isfinite(array).all():
            raise ValueError(f"{name} is not finite")


def checked_repair(
    arrays: Mapping[str, np.ndarray], channel_count: int, **settings: float
) -> ChannelRepair:
    require_shapes(arrays, {"repair_precision": "CC", "repair_amplitudes_uv": "C"}, C=channel_count)
    precision = arrays["repair_precision"]
    require_positive_definite(precision)
    if not all(0 <= value < 1e9 for value in settings.values()):
        raise ValueError("a limit of the repair is out of range")
    return ChannelRepair(precision, arrays["repair_amplitudes_uv"], **settings)


def require_positive_definite(matrices: np.ndarray) -> None:
    """Any part of such a matrix can be inverted, as a repair may have to in mid-session."""
    np.linalg.cholesky(matrices + matrices.mT)
