"""The line under the delays between stamps and their arrival. Its slope is the clocks' drift."""

from collections import deque
from itertools import pairwise

_WINDOW_S = 60.0
_BIN_S = 2.0
_SLOPE_AFTER_S = 6.0
_MOST_DRIFT = 2e-3

Point = tuple[float, float]


class LeastDelay:
    """A packet can be late but never early, so the line rests on the least delays.

    It is the edge of their lower convex hull that spans the middle of the last minute. A plain
    minimum would trail a drifting clock by the whole window.
    """

    def __init__(self) -> None:
        self._least: deque[Point] = deque()
        self._point, self._slope = (0.0, 0.0), 0.0

    def add(self, arrived_s: float, delay_s: float) -> None:
        least = self._least
        if least and least[-1][0] // _BIN_S == arrived_s // _BIN_S:
            if least[-1][1] <= delay_s:
                return
            least.pop()
        least.append((arrived_s, delay_s))
        while least[0][0] < arrived_s - _WINDOW_S:
            least.popleft()
        if arrived_s - least[0][0] >= _SLOPE_AFTER_S:
            middle_s = (least[0][0] + arrived_s) / 2
            edge = next(edge for edge in pairwise(_lower_hull(least)) if edge[1][0] >= middle_s)
            if abs(_slope(*edge)) <= _MOST_DRIFT:  # A steeper one is a backlog, not a clock.
                self._slope = _slope(*edge)
        self._point = min(least, key=lambda point: point[1] - self._slope * point[0])

    def at(self, time_s: float) -> float:
        return self._point[1] + self._slope * (time_s - self._point[0])


def _lower_hull(points: deque[Point]) -> list[Point]:
    hull: list[Point] = []
    for point in points:
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    return hull


def _slope(earlier: Point, later: Point) -> float:
    return (later[1] - earlier[1]) / (later[0] - earlier[0])
