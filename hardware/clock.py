"""The one clock that stamps samples and markers."""

import time
from collections.abc import Callable
from functools import cache

Clock = Callable[[], float]


@cache
def _best_clock() -> Clock:
    try:
        from pylsl import local_clock
    except (ImportError, OSError, RuntimeError):
        # Without liblsl, files and the simulator still work. All processes share this clock too.
        return time.perf_counter
    return local_clock


def now_s() -> float:
    return _best_clock()()


class VirtualClock:
    """A clock that moves only when told, for sessions that run faster than real time."""

    def __init__(self, start_s: float = 0.0) -> None:
        self._now_s = start_s

    def __call__(self) -> float:
        return self._now_s

    def advance(self, by_s: float) -> None:
        self._now_s += by_s
