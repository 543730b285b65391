"""Mends a signal's stamps where damage has put them out of order."""

from itertools import pairwise

import numpy as np

from hardware.formats.limits import MOST_STAMP_S

_STRAY_S = 60.0
"""A first or last stamp this far from its neighbour is taken for damage."""


def rising(stamps_s: np.ndarray, period_s: float) -> tuple[np.ndarray, int]:
    """Stamps that rise, and how many of them had to be placed by their neighbours."""
    steps_s = np.diff(stamps_s)
    if np.abs(stamps_s[[0, -1]]).max() < MOST_STAMP_S and (
        not steps_s.size or (steps_s.min() > 0 and steps_s[[0, -1]].max() < _STRAY_S)
    ):
        return stamps_s, 0
    breaks = np.flatnonzero(~((steps_s > 0) & (steps_s < 1.5 * period_s))) + 1
    sound = np.abs(stamps_s) < MOST_STAMP_S
    if steps_s.size > 2:
        sound[[0, -1]] &= np.abs(steps_s[[0, -1]]) < _STRAY_S
    kept = np.zeros(stamps_s.size, bool)
    for start, stop in _agreeing(stamps_s, sound, breaks, period_s):
        kept[start:stop] = True
    places, known = np.arange(stamps_s.size), np.flatnonzero(kept)
    if not known.size:
        return places * period_s, stamps_s.size
    beyond_s = (places - places.clip(known[0], known[-1])) * period_s
    return np.interp(places, known, stamps_s[known]) + beyond_s, stamps_s.size - known.size


def _agreeing(
    stamps_s: np.ndarray, sound: np.ndarray, breaks: np.ndarray, period_s: float
) -> list[tuple[int, int]]:
    """The even runs that leave each other room. Of two that do not, the longer is believed."""
    runs: list[tuple[int, int]] = []

    def clashes(start: int) -> bool:
        last = runs[-1][1] - 1
        return stamps_s[start] - stamps_s[last] < 0.2 * period_s * (start - last)

    for start, stop in pairwise([0, *breaks.tolist(), stamps_s.size]):
        if not sound[start]:
            continue
        while runs and clashes(start) and runs[-1][1] - runs[-1][0] < stop - start:
            runs.pop()
        if not runs or not clashes(start):
            runs.append((start, stop))
    return runs
