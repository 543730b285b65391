"""Maps the time that a sound card has played onto the session's clock."""

from collections import deque

MEMORY_S = 3.0
"""Long enough to catch a fresh reading, and short enough for a drift of 100 ppm to cost 0.3 ms."""
SLIP_S = 0.035
"""More than a frame, by which any reading may be late."""
SLIPPED_FOR_S = 0.6
_LEAST_READINGS = 5


class AudioClock:
    """A card counts in blocks, and is read some time after each, so readings are only ever late.

    The least late of the recent ones therefore tells how the two clocks stand.
    """

    def __init__(self) -> None:
        self._readings: deque[tuple[float, float]] = deque()
        self._offset_s = 0.0
        self._on_time_s = 0.0
        self._late_readings = 0

    def read(self, played_s: float, now_s: float) -> None:
        self._readings.append((now_s, now_s - played_s))
        while len(self._readings) > _LEAST_READINGS and self._readings[0][0] < now_s - MEMORY_S:
            self._readings.popleft()
        self._offset_s = min(offset_s for _, offset_s in self._readings)
        if now_s - played_s - self._offset_s <= SLIP_S:
            self._on_time_s, self._late_readings = now_s, 0
        else:
            self._late_readings += 1

    @property
    def slipped(self) -> bool:
        """Whether the card has fallen behind for good, as it does after a break in the sound."""
        return (
            self._late_readings >= _LEAST_READINGS
            and self._readings[-1][0] - self._on_time_s > SLIPPED_FOR_S
        )

    def time_s(self, played_s: float) -> float:
        """When the card had played this much."""
        return played_s + self._offset_s
