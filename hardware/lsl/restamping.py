"""Moves stamps from a sender's private clock, such as Unix time, to Evoke's."""

import time
from collections import deque

import numpy as np

from hardware.clock import Clock, now_s

_BEHIND_S = 10.0
_AHEAD_S = 3600.0
"""Generous, because a recording that is replayed fast runs ahead of the clock."""
_STEP_BACK_S = 2.0
_DAY_S = 86_400.0
_WINDOW_S = 20.0
_SLEW = 5e-4
"""Seconds a second: ten times the drift of a poor crystal, and too slow to bend an epoch."""


class Restamper:
    """Leaves stamps alone unless they cannot be on the LSL clock; `shift_s` is then not zero.

    The shift is the least delay between a stamp and its arrival, followed as the clocks drift.
    """

    def __init__(self, clock: Clock = now_s, unix_clock: Clock = time.time) -> None:
        self.shift_s = 0.0
        self._clock, self._unix_clock = clock, unix_clock
        self._connected_s = self._adjusted_s = clock()
        self._last_stamp_s: float | None = None
        self._is_unix = False
        self._delays_s: deque[tuple[float, float]] = deque()

    def signal(self, stamps_s: np.ndarray) -> np.ndarray:
        if not stamps_s.size:
            return stamps_s
        arrived_s = self._clock()
        if self._last_stamp_s is None:
            self._anchor(float(stamps_s[-1]), arrived_s)
            self._last_stamp_s = float(stamps_s[0])
        steps_s = np.diff(stamps_s, prepend=self._last_stamp_s)
        leaps_s = steps_s - (arrived_s - self._adjusted_s)
        resets = np.flatnonzero((steps_s < -_STEP_BACK_S) | (leaps_s > _AHEAD_S))
        times_s = stamps_s + self.shift_s
        if resets.size:
            self._connected_s = arrived_s
            self._anchor(float(stamps_s[-1]), arrived_s)
            times_s[resets[0] :] = stamps_s[resets[0] :] + self.shift_s
        self._last_stamp_s = float(stamps_s[-1])
        if self.shift_s:
            self._follow(arrived_s - self._last_stamp_s, arrived_s)
        self._adjusted_s = arrived_s
        return times_s

    def marker(self, stamp_s: float) -> float:
        """A marker may be on the LSL clock, the signal's or Unix time: the likeliest is taken."""
        arrived_s = self._clock()
        shifts_s = (0.0, self.shift_s, arrived_s - self._unix_clock())
        time_s = min((stamp_s + each for each in shifts_s), key=lambda at: abs(at - arrived_s))
        return time_s if abs(time_s - arrived_s) < _DAY_S else arrived_s

    def _anchor(self, newest_s: float, arrived_s: float) -> None:
        self._delays_s.clear()
        on_lsl_clock = self._connected_s - _BEHIND_S < newest_s < arrived_s + _AHEAD_S
        self._is_unix = abs(self._unix_clock() - newest_s) < 1.0
        if on_lsl_clock:
            self.shift_s = 0.0
        else:
            self.shift_s = arrived_s - (self._unix_clock() if self._is_unix else newest_s)

    def _follow(self, delay_s: float, arrived_s: float) -> None:
        while self._delays_s and self._delays_s[-1][1] >= delay_s:
            self._delays_s.pop()
        self._delays_s.append((arrived_s, delay_s))
        while self._delays_s[0][0] < arrived_s - _WINDOW_S:
            self._delays_s.popleft()
        target_s = self._delays_s[0][1]
        if self._is_unix:
            # Our own Unix clock gives the shift without the time that the samples were under way.
            target_s = min(target_s, max(arrived_s - self._unix_clock(), target_s - 1.0))
        most_s = _SLEW * (arrived_s - self._adjusted_s)
        self.shift_s += float(np.clip(target_s - self.shift_s, -most_s, most_s))
