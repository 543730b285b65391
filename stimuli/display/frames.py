"""Numbers the frames, and accounts for those that came late."""

from math import floor

from processing.markers import FRAME_DROPPED, Marker
from stimuli.display.refresh import Refresh


class FrameCounter:
    """`frame` is the next one to draw, and `due_s` when it should appear.

    A locked display follows its swaps, so an error in the measured rate never adds up to a false
    drop. Otherwise the frames lie on a fixed grid of the clock.
    """

    def __init__(self, refresh: Refresh, last_swap_s: float) -> None:
        self._locked = refresh.frame_locked
        self._period_s = 1 / refresh.rate_hz
        self.frame = 0
        self.due_s = last_swap_s + self._period_s

    def count(self, swap_s: float) -> tuple[Marker, ...]:
        """Note that `frame` appeared at `swap_s`. Gives one marker if refreshes were lost."""
        late_frames = (swap_s - self.due_s) / self._period_s
        lost = max(0, round(late_frames) if self._locked else floor(late_frames))
        dropped = (Marker(self.due_s, FRAME_DROPPED, lost * self._period_s),) if lost else ()
        self.frame += lost + 1
        if self._locked:
            self.due_s = swap_s + self._period_s
        else:
            self.due_s += (lost + 1) * self._period_s
        return dropped
