"""Finds out whether swaps really wait for the screen, and at what rate."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean, median

from assets.translations import tr

WARM_UP_SWAPS = 6
TIMED_SWAPS = 40
DELAY_FRAMES = 0.4
STEADY_WITHIN_FRAMES = 0.15
STEADY_SHARE = 0.75
SAME_RATE_SHARE = 0.03


@dataclass(frozen=True)
class Refresh:
    rate_hz: float
    frame_locked: bool
    warnings: tuple[str, ...] = ()

    def matches(self, other: "Refresh") -> bool:
        return self.frame_locked == other.frame_locked and _same(self.rate_hz, other.rate_hz)


def _same(rate_hz: float, other_hz: float) -> bool:
    return abs(rate_hz - other_hz) <= SAME_RATE_SHARE * other_hz


def measure_refresh(
    swap: Callable[[], float], sleep: Callable[[float], None], nominal_hz: float
) -> Refresh:
    """Time `swap`, which draws a frame and returns when it was swapped.

    Every other frame is held back for part of a refresh. A screen that paces the swaps absorbs
    the delay. Free-running swaps show it, even if drawing happens to take one refresh.
    """
    for _ in range(WARM_UP_SWAPS):
        last_s = swap()
    intervals_s = []
    for index in range(TIMED_SWAPS):
        if index % 2:
            sleep(DELAY_FRAMES / nominal_hz)
        swap_s = swap()
        intervals_s.append(swap_s - last_s)
        last_s = swap_s
    usual_s = median(intervals_s)
    steady_s = [s for s in intervals_s if abs(s - usual_s) * nominal_hz < STEADY_WITHIN_FRAMES]
    if len(steady_s) < STEADY_SHARE * TIMED_SWAPS:
        warning = tr(
            "Drawing does not keep step with the screen (no vsync), so stimuli are paced by the "
            "clock and may be a frame off. Turn vsync on in the graphics driver, close other "
            "programs, and do not use a remote or virtual screen."
        )
        return Refresh(nominal_hz, False, (warning,))
    rate_hz = 1 / fmean(steady_s)
    if _same(rate_hz, nominal_hz):
        return Refresh(rate_hz, True)
    warning = tr(
        "The screen is set to {nominal:.0f} Hz, but frames come at {measured:.0f} Hz, which Evoke "
        "will use. Set all monitors to one rate, or make this one the main monitor.",
        nominal=nominal_hz,
        measured=rate_hz,
    )
    return Refresh(rate_hz, True, (warning,))
