"""Traces as pixels, each column drawn once as its samples arrive. No Qt."""

from collections.abc import Sequence
from math import floor

import numpy as np

_GAP_S = 0.1
"""Stamps further apart than this, forwards or backwards, are not joined by a line."""


def column_ranges(
    samples: np.ndarray, times_s: np.ndarray, edges_s: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest that the line through (channels, n) samples goes between edges.

    Both are (channels, edges - 1), and NaN where there is no signal. No spike is lost.
    """
    place = np.interp(edges_s, times_s, np.arange(times_s.size))
    before = place.astype(int)
    after = np.minimum(before + 1, times_s.size - 1)
    at_edges = samples[:, before] + (samples[:, after] - samples[:, before]) * (place - before)
    in_a_gap = times_s[after] - times_s[before] > _GAP_S
    at_edges[:, in_a_gap | (edges_s < times_s[0])] = np.nan
    starts = np.searchsorted(times_s, edges_s)
    sampled = np.flatnonzero(np.diff(starts))
    ranges = []
    for extreme in (np.fmin, np.fmax):
        ends = extreme(at_edges[:, :-1], at_edges[:, 1:])
        if sampled.size:
            inside = extreme.reduceat(samples[:, : starts[-1]], starts[sampled], axis=1)
            ends[:, sampled] = extreme(ends[:, sampled], inside)
        ranges.append(ends)
    return ranges[0], ranges[1]


class TracePicture:
    """A ring of pixel columns, `span_s` wide: `pixels[:, oldest]` belongs at the left edge.

    `rows` are the channels to show, from the top. Their baselines are `scale_uv` apart, with as
    much room above the first and below the last. Colours are 0xAARRGGBB; inks take turns.
    """

    def __init__(
        self,
        size_px: tuple[int, int],
        span_s: float,
        rows: Sequence[int],
        scale_uv: float,
        paper: int,
        inks: Sequence[int],
        line_px: int = 1,
    ) -> None:
        width_px, height_px = size_px
        self.pixels = np.full((height_px, width_px), paper, np.uint32)
        self.oldest = 0
        self._column_s = span_s / width_px
        self._rows, self._scale_uv = np.array(rows, int), scale_uv
        self._paper, self._inks, self._line_px = paper, inks, line_px
        self._zeros_uv: np.ndarray | float = 0.0
        self._newest: int | None = None

    @property
    def right_edge_s(self) -> float:
        return 0.0 if self._newest is None else (self._newest + 1) * self._column_s

    def centre_on(self, samples_uv: np.ndarray) -> None:
        """Take each channel's mean as its baseline; the next `draw` starts afresh."""
        chosen_uv = samples_uv[self._rows]
        known = np.isfinite(chosen_uv)
        sums_uv = chosen_uv.sum(axis=1, dtype=float, where=known)
        self._zeros_uv = (sums_uv / np.maximum(known.sum(axis=1), 1))[:, None]
        self._newest = None

    def draw(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        """Given the latest (channels, n) samples, draw those that are not yet in the picture."""
        width_px = self.pixels.shape[1]
        newest = floor(times_s[-1] / self._column_s)
        first = newest - width_px + 1
        if self._newest is not None and first < self._newest <= newest:
            first = self._newest  # It was drawn before all its samples had come.
        columns = np.arange(first, newest + 2)
        edges_s = columns * self._column_s
        set_back = np.flatnonzero(np.diff(times_s) < -_GAP_S)
        start = set_back[-1] + 1 if set_back.size else 0
        start += max(np.searchsorted(times_s[start:], edges_s[0]) - 1, 0)
        with np.errstate(invalid="ignore", over="ignore"):  # A source may send infinities.
            low_uv, high_uv = column_ranges(
                samples_uv[self._rows, start:], np.maximum.accumulate(times_s[start:]), edges_s
            )
        self.pixels[:, columns[:-1] % width_px] = self._strip(low_uv, high_uv)
        self._newest, self.oldest = newest, (newest + 1) % width_px

    def _strip(self, low_uv: np.ndarray, high_uv: np.ndarray) -> np.ndarray:
        """(height, columns) pixels, with an upright stroke for each channel in each column."""
        strip = np.full((len(self.pixels), low_uv.shape[1]), self._paper, np.uint32)
        rows, columns = np.nonzero(~np.isnan(low_uv))
        pitch_px = max(len(strip) - self._line_px, 0) / (self._rows.size + 1)
        ends = (np.stack([high_uv, low_uv]) - self._zeros_uv)[:, rows, columns] / self._scale_uv
        tops_px, bottoms_px = np.rint((rows + 1 - ends.clip(-1, 1)) * pitch_px).astype(int)
        lengths_px = bottoms_px - tops_px + min(self._line_px, len(strip))
        strokes = np.repeat(np.arange(rows.size), lengths_px)
        down_px = np.arange(strokes.size) + (tops_px + lengths_px - lengths_px.cumsum())[strokes]
        strip[down_px, columns[strokes]] = np.take(self._inks, rows % len(self._inks))[strokes]
        return strip
