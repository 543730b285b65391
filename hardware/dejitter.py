"""Evens out the timestamps of a regularly sampled signal, causally, and keeps its real gaps."""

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
        self._state = np.array([np.nan, self._nominal_s])  # the last sample's time; the period
        self._covariance = np.diag([0.05, 0.01 * self._nominal_s]) ** 2
        self._jitter_s = 0.02
        self._unweighed_s = np.nan
        self._weighings = 0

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
                self._state[0] = self._last_s
            return np.empty(0)
        if whole or (even.all() and (self._last_s is not None or window_s.size > 1)):
            return window_s
        return None

    def _smooth(self, window_s: np.ndarray, whole: bool) -> np.ndarray | None:
        counts = np.arange(1, window_s.size + 1)
        starts_s = window_s - counts * self._state[1]
        tolerance_s = max(_LEAST_GAP_S, 1.5 * self._nominal_s, 5 * self._jitter_s)
        on_time = starts_s - self._state[0] <= tolerance_s
        from_s = self._last_s
        if not on_time.any():
            if not whole:
                return None
            # A stamp is late far more often than early, so the earliest places the new stretch.
            self._state[0] = from_s = starts_s.min()
            self._covariance = np.diag([4 * self._jitter_s**2, self._covariance[1, 1]])
            self._unweighed_s = np.nan
            on_time = starts_s - from_s <= tolerance_s
        count = int(np.flatnonzero(on_time)[-1]) + 1
        # Of a burst stamped on arrival, only the last stamp says when its sample was taken. Which
        # is the last shows only with the next, so each stamp is weighed one sample later.
        stamps_s = np.concatenate([[self._unweighed_s], window_s[:count]])
        telling = np.abs(np.diff(stamps_s)) > 0.25 * self._nominal_s
        telling[1:] &= on_time[: count - 1]
        self._unweighed_s = stamps_s[-1]
        self._advance(count)
        if telling.any():
            self._weigh(count - np.flatnonzero(telling).mean(), stamps_s[:-1][telling].mean())
        assert from_s is not None
        if self._last_s is not None:
            from_s = max(from_s, self._last_s)
        step_s = np.clip(
            (self._state[0] - from_s) / count, 0.5 * self._state[1], 1.4 * self._state[1]
        )
        return from_s + counts[:count] * step_s

    def _advance(self, count: int) -> None:
        move = np.array([[1.0, count], [0.0, 1.0]])
        wander = np.diag([1e-4, 3e-6 * self._nominal_s]) ** 2 * count * self._nominal_s
        self._state = move @ self._state
        self._covariance = move @ self._covariance @ move.T + wander

    def _weigh(self, samples_ago: float, stamp_s: float) -> None:
        view = np.array([1.0, -samples_ago])
        surprise_s = stamp_s - view @ self._state
        # The first guess at the jitter is forgotten quickly, and later estimates slowly.
        share = max(0.03, 4 / (self._weighings + 20))
        self._weighings += 1
        self._jitter_s = max(1e-4, np.sqrt((1 - share) * self._jitter_s**2 + share * surprise_s**2))
        gain = self._covariance @ view / (view @ self._covariance @ view + self._jitter_s**2)
        self._state = self._state + gain * surprise_s
        self._state[1] = np.clip(self._state[1], 0.2 * self._nominal_s, 5 * self._nominal_s)
        self._covariance = self._covariance - np.outer(gain, view @ self._covariance)
