"""The time from a marker to its light, from a photodiode's channel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.errors import DataError

LAGS_S = np.arange(-150, 451) / 1000
DARK_UNTIL_S = -0.08
"""Light is looked for a little before its marker, since an amplifier's stamps may be early."""
LEAST_FLASHES = 10
LEAST_SEEN_SHARE = 0.8
MOST_JITTER_S = 0.02
"""Beyond this the light may be the flash before's, since flashes are unevenly spaced."""
LEAST_CONTRAST = 5.0
"""The light's step over the noise's standard deviation."""


@dataclass(frozen=True, eq=False)
class Latency:
    """`delays_s` (seen,) are to half brightness. `light` (seen, LAGS_S) goes from 0 to about 1."""

    delays_s: np.ndarray
    light: np.ndarray
    flashes: int

    @property
    def delay_s(self) -> float:
        return float(np.median(self.delays_s))

    @property
    def jitter_s(self) -> float:
        return float(self.delays_s.std(ddof=1))


def measure_latency(
    readings: np.ndarray, times_s: np.ndarray, onsets_s: Sequence[float]
) -> Latency:
    """`readings` (n,) may be in any unit, and may rise or fall with light."""
    epochs = _epochs(readings, times_s, onsets_s)
    if len(epochs) < LEAST_FLASHES:
        raise DataError(
            tr("Too few flashes were recorded to time the screen. Let the measurement finish.")
        )
    epochs -= np.median(epochs[:, LAGS_S < DARK_UNTIL_S], axis=1, keepdims=True)
    usual = np.median(epochs, axis=0)
    # An AC-coupled input swings as far back when the light goes, so the first swing counts.
    sign = np.sign(usual[np.argmax(np.abs(usual) >= np.abs(usual).max() / 2)])
    step = (sign * usual).max()
    if step <= LEAST_CONTRAST * 1.4826 * np.median(np.abs(epochs - usual)):
        raise DataError(
            tr(
                "No light was seen. Check that the sensor is on the patch, that it is plugged in, "
                "and that its channel is the one chosen."
            )
        )
    light = sign * epochs / step
    first = np.argmax(light >= 0.5, axis=1)
    seen = LAGS_S[first] > DARK_UNTIL_S
    if seen.mean() < LEAST_SEEN_SHARE:
        raise DataError(
            tr(
                "Only {seen} of {count} flashes were seen. Tape the sensor down, shield it from "
                "the room's light, and measure again.",
                seen=seen.sum(),
                count=seen.size,
            )
        )
    delays_s = [
        np.interp(0.5, curve[at - 1 : at + 1], LAGS_S[at - 1 : at + 1])
        for curve, at in zip(light[seen], first[seen], strict=True)
    ]
    latency = Latency(np.array(delays_s), light[seen], len(epochs))
    if latency.jitter_s > MOST_JITTER_S:
        raise DataError(
            tr(
                "The light does not keep step with the flashes. Close other programs, check the "
                "amplifier's link, and measure again."
            )
        )
    return latency


def _epochs(readings: np.ndarray, times_s: np.ndarray, onsets_s: Sequence[float]) -> np.ndarray:
    """(flashes, LAGS_S), without those that lack samples."""
    known = np.isfinite(readings)
    readings, times_s = readings[known], times_s[known]
    epochs = []
    for onset_s in onsets_s:
        start, end = np.searchsorted(times_s, onset_s + LAGS_S[[0, -1]])
        if 0 < start < end < times_s.size:
            steps_s = np.diff(times_s[start - 1 : end + 1])
            if steps_s.max() < 2.5 * np.median(steps_s):
                epochs.append(np.interp(onset_s + LAGS_S, times_s, readings))
    return np.array(epochs)
