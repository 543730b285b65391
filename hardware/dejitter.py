"""Evens out the timestamps of a regularly sampled signal, causally, and keeps its real gaps."""

import math

import numpy as np

CONFIRM_S = 0.6
"""Stamps that stay late this long mean lost samples. It outlasts a half-second burst."""
_EVEN = 0.1
"""Steps within this share of the period are left as they are."""
_LEAST_GAP_S = 0.02


class Dejitter:
    """Gives back one rising stamp for each that it is given, in order.

    Even stamps pass unchanged. Once they prove uneven, a Kalman filter follows the time and the
    true period. Late stamps are held until later ones tell a delay, which is made up, from a gap,
    which is not. Only stamps are consulted, so the speed of delivery does not matter.
    """

    def __init__(self, rate_hz: float) -> None:
        self._nominal_s = 1 / rate_hz
        self._held_s = np.empty(0)
        self._even = True
        self._last_s: float | None = None
        self._pace = _Pace(self._nominal_s)
        self._unweighed_s = math.nan

    def __call__(self, stamps_s: np.ndarray, *, flush: bool = False) -> np.ndarray:
        """The stamps that are settled; with `flush`, all that are held."""
        self._held_s = np.concatenate([self._held_s, stamps_s])
        settled = [np.empty(0)]
        while self._held_s.size:
            window_s, whole = self._window()
            settle = self._pass_even if self._even else self._smooth
            times_s = settle(window_s, whole or flush)
            if times_s is None:
                break
            if times_s.size:
                settled.append(times_s)
                self._last_s = float(times_s[-1])
                self._held_s = self._held_s[times_s.size :]
        return np.concatenate(settled)

    def _window(self) -> tuple[np.ndarray, bool]:
        """The held stamps within `CONFIRM_S` of the first, and whether any lie beyond."""
        ahead_s = self._held_s[: round(30 / self._nominal_s) + 2]
        beyond = ahead_s > ahead_s[0] + CONFIRM_S
        if beyond.any():
            return ahead_s[: beyond.argmax()], True
        return ahead_s, ahead_s.size < self._held_s.size

    def _pass_even(self, window_s: np.ndarray, whole: bool) -> np.ndarray | None:
        before_s = window_s[0] - self._nominal_s if self._last_s is None else self._last_s
        steps = np.diff(window_s, prepend=before_s) / self._nominal_s
        even = np.abs(steps - 1) <= _EVEN
        if not (even | (steps > 1.5)).all():
            self._even = False
            if self._last_s is not None:
                self._pace.time_s = self._last_s
            return np.empty(0)
        if whole or (even.all() and (self._last_s is not None or window_s.size > 1)):
            return window_s
        return None

    def _smooth(self, window_s: np.ndarray, whole: bool) -> np.ndarray | None:
        pace, counts = self._pace, np.arange(1, window_s.size + 1)
        starts_s = window_s - counts * pace.period_s
        tolerance_s = max(_LEAST_GAP_S, 1.5 * self._nominal_s, 5 * pace.jitter_s)
        on_time = starts_s - pace.time_s <= tolerance_s
        from_s = self._last_s
        if not on_time.any():
            if not whole:
                return None
            # A stamp is late far more often than early, so the earliest places the new stretch.
            from_s = float(starts_s.min())
            pace.restart(from_s)
            self._unweighed_s = math.nan
            on_time = starts_s - from_s <= tolerance_s
        count = int(on_time.nonzero()[0][-1]) + 1
        # Of a burst stamped on arrival, only the last stamp says when its sample was taken. Which
        # is the last shows only with the next, so each stamp is weighed one sample later.
        stamps_s = np.concatenate([[self._unweighed_s], window_s[:count]])
        telling = np.abs(stamps_s[1:] - stamps_s[:-1]) > 0.25 * self._nominal_s
        telling[1:] &= on_time[: count - 1]
        self._unweighed_s = float(stamps_s[-1])
        pace.advance(count)
        if (told := telling.nonzero()[0]).size:
            pace.weigh(count - int(told.sum()) / told.size, float(stamps_s[told].sum()) / told.size)
        assert from_s is not None
        if self._last_s is not None:
            from_s = max(from_s, self._last_s)
        step_s = min(max((pace.time_s - from_s) / count, 0.5 * pace.period_s), 1.4 * pace.period_s)
        return from_s + counts[:count] * step_s


class _Pace:
    """A Kalman filter of the last sample's time and the true period.

    It runs for every packet on the way to a decision, where plain floats cost far less than arrays.
    """

    def __init__(self, nominal_s: float) -> None:
        self.time_s, self.period_s, self.jitter_s = math.nan, nominal_s, 0.02
        self._nominal_s = nominal_s
        self._time_variance, self._period_variance = 0.05**2, (0.01 * nominal_s) ** 2
        self._covariance = 0.0
        self._weighings = 0

    def restart(self, time_s: float) -> None:
        self.time_s, self._time_variance, self._covariance = time_s, 4 * self.jitter_s**2, 0.0

    def advance(self, count: int) -> None:
        passed_s = count * self._nominal_s
        self.time_s += count * self.period_s
        spread = count * (2 * self._covariance + count * self._period_variance)
        self._time_variance += spread + 1e-4**2 * passed_s
        self._covariance += count * self._period_variance
        self._period_variance += (3e-6 * self._nominal_s) ** 2 * passed_s

    def weigh(self, samples_ago: float, stamp_s: float) -> None:
        surprise_s = stamp_s - (self.time_s - samples_ago * self.period_s)
        # The first guess at the jitter is forgotten quickly, and later estimates slowly.
        share = max(0.03, 4 / (self._weighings + 20))
        self._weighings += 1
        jitter_variance = (1 - share) * self.jitter_s**2
        self.jitter_s = max(1e-4, math.sqrt(jitter_variance + share * surprise_s * surprise_s))
        with_time = self._time_variance - samples_ago * self._covariance
        with_period = self._covariance - samples_ago * self._period_variance
        variance = with_time - samples_ago * with_period + self.jitter_s**2
        self.time_s += with_time / variance * surprise_s
        period_s = self.period_s + with_period / variance * surprise_s
        self.period_s = min(max(period_s, 0.2 * self._nominal_s), 5 * self._nominal_s)
        self._time_variance -= with_time * with_time / variance
        self._covariance -= with_time * with_period / variance
        self._period_variance -= with_period * with_period / variance
