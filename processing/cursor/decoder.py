"""Turns mu power into the ball's height, with a gain and an offset that follow the person."""

from collections import deque
from dataclasses import dataclass, field

import numpy as np

from processing.cursor.flights import LONGEST_FLIGHT_S, Launch
from processing.cursor.power import STEP_S, MuPower, Reading
from processing.markers import TRIAL_ABORT
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo

REACH = 1.5
"""How far the ball rises in a whole flight at the usual high power; the screen's top is at 1."""
MEMORY_S = 60.0
"""Of flight, behind the gain and the offset."""
_USUAL = (15, 85)
"""The percentiles of usual low and high power. Unlike a mean, the point between them hardly moves
when several targets in a row lie on one side."""
_STRONGEST_PUSH = 1.5
_LEAD_IN_S = 4.0
_LATEST_MARKER_S = 10.0
_LEAST_READ = 0.75


@dataclass(frozen=True)
class Height:
    launch: Launch
    time_s: float
    height: float


@dataclass(frozen=True)
class Landing:
    """`place` is None if the flight was interrupted, or too little of it could be read."""

    launch: Launch
    time_s: float
    height: float
    place: int | None


@dataclass
class _Ball:
    launch: Launch
    offset: float
    gain: float
    read_s: float
    height: float = 0.0
    log_powers: list[float] = field(default_factory=list)


class CursorDecoder:
    """More power than the offset lifts the ball, and less lowers it.

    Gain and offset are fixed at each launch from the flights before it, so that a steady effort
    does not cancel itself. A run's first ball has only the seconds before it to go by.
    """

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._power = MuPower(model, info)
        self._readings: deque[Reading] = deque()
        self._launches: deque[Launch] = deque()
        self._aborts_s: list[float] = []
        self._memory: deque[float] = deque(maxlen=round(MEMORY_S / STEP_S))
        self._ball: _Ball | None = None

    def feed(self, chunk: Chunk) -> list[object]:
        self._launches.extend(filter(None, map(Launch.of, chunk.markers)))
        self._aborts_s += [own.time_s for own in chunk.markers if own.text == TRIAL_ABORT]
        self._readings.extend(self._power.feed(chunk))
        outputs: list[object] = []
        while self._readings and (ball := self._ball or self._next_ball()):
            self._ball = ball
            if self._readings[-1].time_s <= ball.read_s:
                break
            outputs += self._fly(ball)
        kept_s = _LEAD_IN_S + _LATEST_MARKER_S
        while self._readings and self._readings[0].time_s < self._readings[-1].time_s - kept_s:
            self._readings.popleft()
        if self._aborts_s and self._readings:
            oldest_s = self._readings[0].time_s - LONGEST_FLIGHT_S
            self._aborts_s = [own_s for own_s in self._aborts_s if own_s >= oldest_s]
        return outputs

    def finish(self) -> list[object]:
        return []

    def _next_ball(self) -> _Ball | None:
        if not self._launches or self._readings[-1].time_s <= self._launches[0].time_s:
            return None
        launch = self._launches.popleft()
        if launch.number == 1 or not self._memory:
            self._memory.clear()
            self._memory.extend(
                own.log_power
                for own in self._readings
                if own.log_power is not None and 0 <= launch.time_s - own.time_s < _LEAD_IN_S
            )
        low, high = np.percentile(self._memory or [0.0], _USUAL)
        gain = 2 / (high - low) if high > low else 0.0
        return _Ball(launch, float(low + high) / 2, float(gain), launch.time_s)

    def _fly(self, ball: _Ball) -> list[object]:
        launch, outputs = ball.launch, list[object]()
        for reading in [own for own in self._readings if own.time_s > ball.read_s]:
            ball.read_s, until_s = reading.time_s, min(reading.time_s, launch.end_s)
            aborted = any(launch.time_s <= own_s < until_s for own_s in self._aborts_s)
            if aborted or reading.unbroken_s > launch.time_s:
                return [*outputs, self._land(ball, whole=False)]
            if reading.log_power is not None:
                ball.log_powers.append(reading.log_power)
                push = _within(ball.gain * (reading.log_power - ball.offset), _STRONGEST_PUSH)
                rise = REACH * push * self._power.step_s / launch.flight_s
                ball.height = _within(ball.height + rise, 1.0)
            outputs.append(Height(launch, reading.time_s, ball.height))
            if reading.time_s >= launch.end_s:
                read = len(ball.log_powers) * self._power.step_s / launch.flight_s
                return [*outputs, self._land(ball, whole=read >= _LEAST_READ)]
        return outputs

    def _land(self, ball: _Ball, *, whole: bool) -> Landing:
        self._ball = None
        if whole:
            self._memory.extend(ball.log_powers)
        place = ball.launch.place_at(ball.height) if whole and ball.gain else None
        return Landing(ball.launch, ball.read_s, ball.height, place)


def _within(value: float, limit: float) -> float:
    return max(-limit, min(limit, value))
