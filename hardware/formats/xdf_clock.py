"""Puts the stamps of an XDF stream on the clock of the computer that recorded it."""

import numpy as np

from hardware.formats.limits import MOST_STAMP_S
from hardware.formats.xdf_chunks import Stream

_RESET_S = 2.0
_MOST_RESETS = 100


def on_recorder_clock(stamps_s: np.ndarray, stream: Stream) -> np.ndarray:
    """Fills in the stamps left out (NaN), and adds the measured clock offsets."""
    stamps_s = _filled(stamps_s, 1 / stream.header.rate_hz if stream.header.rate_hz else 0.0)
    offsets = np.array(stream.clock_offsets_s).reshape(-1, 2)
    offsets = offsets[(np.abs(offsets) < MOST_STAMP_S).all(axis=1)]
    if not offsets[:, 1].any() or not stamps_s.size:
        return stamps_s
    # The sender's clock starts afresh when it is restarted, and each stretch has its own line.
    stretches = np.split(offsets, np.flatnonzero(np.abs(np.diff(offsets[:, 1])) > _RESET_S) + 1)
    stretches = [stretch for stretch in stretches if len(stretch) > 1] or stretches
    runs_s = np.split(stamps_s, np.flatnonzero(np.diff(stamps_s) < -_RESET_S) + 1)
    if len(runs_s) == len(stretches):
        pairs = zip(runs_s, stretches, strict=True)
        return np.concatenate([run_s + _offset_s(run_s, stretch) for run_s, stretch in pairs])
    stretches = stretches[:_MOST_RESETS]
    nearest, least_s = np.zeros(stamps_s.size, np.uint8), np.full(stamps_s.size, np.inf)
    for number, stretch in enumerate(stretches):
        distances_s = np.abs(stamps_s - stamps_s.clip(*stretch[[0, -1], 0]))
        nearest[distances_s < least_s] = number
        np.minimum(least_s, distances_s, out=least_s)
    for number, stretch in enumerate(stretches):
        stamps_s[nearest == number] += _offset_s(stamps_s[nearest == number], stretch)
    return stamps_s


def _filled(stamps_s: np.ndarray, period_s: float) -> np.ndarray:
    given = (stamps_s > -MOST_STAMP_S) & (stamps_s < MOST_STAMP_S)
    if given.all():
        return stamps_s
    places = np.arange(stamps_s.size)
    latest = np.maximum.accumulate(np.where(given, places, given.argmax()))
    return np.where(given, stamps_s, 0.0)[latest] + (places - latest) * period_s


def _offset_s(stamps_s: np.ndarray, measured: np.ndarray) -> np.ndarray:
    """A line through (time, offset) pairs, by medians: a slow round trip does not bend it."""
    times_s, offsets_s = measured.T
    half = len(measured) // 2
    spans_s = times_s[half : 2 * half] - times_s[:half]
    rises_s = offsets_s[half : 2 * half] - offsets_s[:half]
    slope = np.median(rises_s / spans_s) if half > 1 and np.abs(spans_s).min() > 1e-6 else 0.0
    level_s = np.median(offsets_s - slope * (times_s - times_s[0]))
    # Stamps on some other clock lie years away, where the slope would run wild.
    return level_s + slope * (stamps_s.clip(times_s[0] - 60, times_s[-1] + 60) - times_s[0])
