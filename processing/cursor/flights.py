"""The balls of a session, as its markers tell them. Heights run from -1 (bottom) to 1 (top)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from processing.markers import TRIAL_ABORT, Marker

MOST_TARGETS = 4
LONGEST_FLIGHT_S = 60.0


@dataclass(frozen=True)
class Launch:
    """All that a decoder knows of a ball. `number` counts from 1 in each run."""

    time_s: float
    flight_s: float
    targets: int
    number: int

    @classmethod
    def of(cls, marker: Marker) -> "Launch | None":
        """None for any other marker, and for one that makes no sense."""
        if not marker.text.startswith("cursor/launch "):
            return None
        try:
            own = marker.fields
            launch = cls(marker.time_s, own["seconds"], int(own["targets"]), int(own["ball"]))
        except (KeyError, ValueError, OverflowError):
            return None
        sound = 1 <= launch.flight_s <= LONGEST_FLIGHT_S and 2 <= launch.targets <= MOST_TARGETS
        return launch if sound else None

    @property
    def end_s(self) -> float:
        return self.time_s + self.flight_s

    def share(self, time_s: float) -> float:
        """How far across the screen the ball is, from 0 to 1."""
        return min(1.0, (time_s - self.time_s) / self.flight_s)

    def place_at(self, height: float) -> int:
        """The places share the far edge equally, and count from 1 at the top."""
        return min(self.targets, 1 + int((1 - height) / 2 * self.targets))


@dataclass(frozen=True)
class Flight:
    """`target` is the place that was cued, and `landed` the one reached, if any.

    `path` holds pairs of the share of the way across and the height.
    """

    launch: Launch
    target: int
    landed: int | None = None
    path: tuple[tuple[float, float], ...] = ((0.0, 0.0),)

    @property
    def hit(self) -> bool:
        return self.landed == self.target

    @property
    def goal(self) -> float:
        """The height of the target's middle."""
        return 1 - (2 * self.target - 1) / self.launch.targets

    def through(self, time_s: float, height: float) -> "Flight":
        return replace(self, path=(*self.path, (self.launch.share(time_s), height)))


@dataclass(frozen=True)
class Score:
    hits: int = 0
    trials: int = 0
    chance: float = 0.5

    @classmethod
    def of(cls, flights: Sequence[Flight]) -> "Score":
        odds = [1 / own.launch.targets for own in flights if own.landed]
        hits = sum(own.hit for own in flights)
        return cls(hits, len(odds), sum(odds) / len(odds)) if odds else cls()

    @property
    def hit_rate(self) -> float:
        return self.hits / self.trials if self.trials else 0.0


def flights_in(markers: Iterable[Marker]) -> list[Flight]:
    """The cued balls that were not interrupted, with what was decided live."""
    flights: list[Flight] = []
    cue, following = "", False
    for marker in markers:
        if marker.kind == "cue":
            cue, following = marker.value, False
        elif launch := Launch.of(marker):
            target, cue = place_named(cue, launch), ""
            following = target is not None
            flights += [Flight(launch, target)] if target else []
        elif following:
            flight = flights.pop()
            following = marker.text != TRIAL_ABORT or marker.time_s >= flight.launch.end_s
            flights += [_after(flight, marker)] if following else []
    return flights


def place_named(text: str, launch: Launch) -> int | None:
    return {str(place): place for place in range(1, launch.targets + 1)}.get(text)


def _after(flight: Flight, marker: Marker) -> Flight:
    # In the recording of a replay, the original result follows the new one.
    if flight.landed:
        return flight
    if marker.kind == "result":
        return replace(flight, landed=place_named(marker.value, flight.launch))
    if marker.text.startswith("control/height="):
        try:
            return flight.through(marker.time_s, marker.fields["height"])
        except (KeyError, ValueError):
            return flight
    return flight
