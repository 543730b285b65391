"""Moves stamps from a sender's private clock, such as Unix time, to Evoke's."""

import time

import numpy as np

from hardware.clock import Clock, now_s
from hardware.lsl.least_delay import LeastDelay

_BEHIND_S = 10.0
_AHEAD_S = 3600.0
"""Generous, because a recording that is replayed fast runs ahead of the clock."""
_STEP_BACK_S = 2.0
_DAY_S = 86_400.0
_SLEW = 2e-3
"""Seconds a second: four times a drift of 0.05%, and under 2 ms within an epoch."""
_LEARNING_S = 20.0
_SAME_CLOCK_S = 0.003
_CLOCK_SET_S = 0.05


class Restamper:
    """Leaves stamps alone unless they cannot be on the LSL clock; `shift_s` is then not zero.

    The shift is the least delay between a stamp and its arrival, followed as the clocks drift.
    For Unix stamps, this computer's Unix clock gives it without the time that samples were under
    way, for as long as the two clocks keep together.
    """

    def __init__(self, clock: Clock = now_s, unix_clock: Clock = time.time) -> None:
        self.shift_s = 0.0
        self._clock, self._unix_clock = clock, unix_clock
        self._connected_s = self._adjusted_s = clock()
        self._last_stamp_s: float | None = None
        self._is_unix = False
        self._least_delay = LeastDelay()
        self._unix_shift_s = self._anchored_s = self._under_way_s = 0.0

    def signal(self, stamps_s: np.ndarray) -> np.ndarray:
        if not stamps_s.size:
            return stamps_s
        arrived_s = self._clock()
        if self._last_stamp_s is None:
            self._anchor(float(stamps_s[-1]), arrived_s)
            self._last_stamp_s = float(stamps_s[0])
        steps_s = stamps_s - np.concatenate([[self._last_stamp_s], stamps_s[:-1]])
        leaps_s = steps_s - (arrived_s - self._adjusted_s)
        resets = ((steps_s < -_STEP_BACK_S) | (leaps_s > _AHEAD_S)).nonzero()[0]
        if not resets.size and (set_by_s := self._clock_set_by_s(stamps_s[-1], arrived_s)):
            resets = np.array([np.abs(steps_s - set_by_s).argmin()])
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

    def _clock_set_by_s(self, newest_s: float, arrived_s: float) -> float:
        """How far Unix time has just been set, as by a time server, if the stamps went with it."""
        set_by_s = self._unix_shift_s - (arrived_s - self._unix_clock())
        ahead_s = newest_s + self.shift_s + self._under_way_s - arrived_s
        went_with_it = abs(set_by_s) > _CLOCK_SET_S and abs(ahead_s - set_by_s) < abs(ahead_s)
        return set_by_s if self._is_unix and went_with_it else 0.0

    def _anchor(self, newest_s: float, arrived_s: float) -> None:
        self._least_delay, self._anchored_s = LeastDelay(), arrived_s
        self._unix_shift_s = arrived_s - self._unix_clock()
        on_lsl_clock = self._connected_s - _BEHIND_S < newest_s < arrived_s + _AHEAD_S
        self._is_unix = abs(self._unix_clock() - newest_s) < 1.0
        if on_lsl_clock:
            self.shift_s = 0.0
        else:
            self.shift_s = self._unix_shift_s if self._is_unix else arrived_s - newest_s

    def _follow(self, delay_s: float, arrived_s: float) -> None:
        self._least_delay.add(arrived_s, delay_s)
        target_s = self._least_delay.at(arrived_s)
        if self._is_unix:
            if arrived_s - self._anchored_s < _LEARNING_S:
                first_s = self._least_delay.at(self._anchored_s)
                self._under_way_s = max(0.0, first_s - self._unix_shift_s)
            target_s -= self._under_way_s
            if abs(target_s - self._unix_shift_s) < _SAME_CLOCK_S:
                target_s = self._unix_shift_s
        most_s = _SLEW * (arrived_s - self._adjusted_s)
        self.shift_s += float(np.clip(target_s - self.shift_s, -most_s, most_s))
