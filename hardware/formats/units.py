"""Settles what unit a file's EEG is in: the user's word, then the header's, then its size."""

import math
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.channels import (
    PLAUSIBLE_SPREAD_UV,
    amplitude_warnings,
    microvolts_in,
    typical_spread_uv,
)
from hardware.errors import HardwareError
from hardware.formats.contents import Contents
from hardware.formats.options import NeedsOption, ReadOptions

_UNIT_NAMES = {6: "V", 3: "mV", 0: "uV", -3: "nV"}
_USUAL_SPREAD_UV = 15.0


def corrections(
    path: Path, contents: Contents, options: ReadOptions
) -> tuple[np.ndarray, tuple[str, ...]]:
    """What to multiply each channel by, (channels,), and any doubts about the result."""
    rows = contents.description.info.eeg_rows
    factors = np.ones(len(contents.excerpt_uv))
    gains = np.broadcast_to(contents.gains, factors.shape)[rows]
    factors[rows] = options.scale * (_microvolts(options.unit) / gains if options.unit else 1)
    eeg_uv = contents.excerpt_uv[rows] * factors[rows, None]
    spread_uv = typical_spread_uv(eeg_uv)
    if not spread_uv or PLAUSIBLE_SPREAD_UV[0] <= spread_uv <= PLAUSIBLE_SPREAD_UV[1]:
        return factors, amplitude_warnings(eeg_uv)
    thousands = round(math.log(_USUAL_SPREAD_UV / spread_uv, 1000))
    likely_uv = float(np.median(gains * factors[rows])) / options.scale * 1000.0**thousands
    unit = _UNIT_NAMES.get(round(math.log10(likely_uv), 3), f"{likely_uv:g}")  # type: ignore[call-overload]
    if contents.unit_known or options.unit or options.scale != 1:
        return factors, (
            tr(
                "The signal varies by about {spread} µV, where EEG varies by 2 to 100 µV. "
                "Its unit is probably not the one declared: try --unit {unit}.",
                spread=f"{spread_uv:.2g}",
                unit=unit,
            ),
        )
    if unit not in ("V", "mV"):
        raise NeedsOption(
            tr(
                "{path} names no unit, and its values vary by about {spread}, which is not EEG in "
                "microvolts. Give --unit V, mV, uV or nV, or the microvolts in one count, as in "
                "--unit 0.02235.",
                path=path,
                spread=f"{spread_uv:.2g}",
            ),
            "unit",
        )
    factors[rows] = likely_uv
    return factors, (
        tr(
            "The file names no unit. Its values are the size of EEG in {unit}, and were read so. "
            "If that is wrong, give the unit with --unit.",
            unit=unit,
        ),
    )


def _microvolts(unit: str) -> float:
    try:
        microvolts = float(unit.replace(",", "."))
    except ValueError:
        microvolts = microvolts_in(unit) or math.nan
    if not 1e-12 <= microvolts <= 1e12:
        raise HardwareError(
            tr(
                "{unit} is not a unit. Give --unit V, mV, uV or nV, "
                "or the microvolts in one count.",
                unit=unit,
            )
        )
    return microvolts
