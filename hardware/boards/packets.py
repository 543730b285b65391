"""Finds lost packets by the counter that a board sends with them."""

from dataclasses import dataclass

import numpy as np

from hardware.dejitter import CONFIRM_S


@dataclass(frozen=True)
class Numbering:
    """The counter rises by `step` from one packet of `samples` to the next, and wraps."""

    modulus: int
    step: int = 1
    samples: int = 1


class Packets:
    """Follows one connection's counter. Without a `numbering`, only stamps can show a loss."""

    def __init__(
        self, numbering: Numbering | None, counter_row: int, stamp_row: int, rate_hz: float
    ) -> None:
        self._numbering, self._rate_hz = numbering, rate_hz
        self._counter_row, self._stamp_row = counter_row, stamp_row
        self._partial: np.ndarray | None = None
        self._last_count = self._last_stamp_s = np.nan

    def __call__(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Whole packets (rows, n), their stamps (n,), and the samples lost before each (n,)."""
        numbering = self._numbering
        if numbering is None:
            return rows, rows[self._stamp_row], np.zeros(rows.shape[1], int)
        size = numbering.samples
        if self._partial is not None:
            rows = np.hstack([self._partial, rows])
        rows, self._partial = np.hsplit(rows, [rows.shape[1] // size * size])
        # BrainFlow spreads a Muse packet's stamps back to the packet before, even across a
        # dropout (muse.cpp), so only the last of them was read from a clock.
        counts, stamps_s = rows[[self._counter_row, self._stamp_row], size - 1 :: size]
        rises = np.diff(counts, prepend=self._last_count) % numbering.modulus
        missing = (rises // numbering.step - 1) * size
        # A counter that starts afresh claims a loss for which no time has passed.
        room = (np.diff(stamps_s, prepend=self._last_stamp_s) + CONFIRM_S) * self._rate_hz
        lost = np.zeros(rows.shape[1], int)
        lost[::size] = np.where((missing > 0) & (missing <= room), missing, 0)
        if counts.size:
            self._last_count, self._last_stamp_s = counts[-1], stamps_s[-1]
        return rows, stamps_s.repeat(size), lost
