"""What the operator sees of the cursor task, and how the decoder's outputs change it."""

from dataclasses import dataclass, replace

from processing.cursor.decoder import Height, Landing
from processing.cursor.flights import Flight, Score
from processing.markers import Marker, control_text


@dataclass(frozen=True)
class CursorState:
    """`flight` is the latest ball. `unread` says that the one before gave no result."""

    total: int = 0
    landed: tuple[Flight, ...] = ()
    flight: Flight | None = None
    unread: bool = False

    @property
    def score(self) -> Score:
        return Score.of(self.landed)

    def after(self, output: Height | Landing) -> "CursorState":
        """The output must be of the latest ball."""
        assert self.flight
        if isinstance(output, Height):
            return replace(self, flight=self.flight.through(output.time_s, output.height))
        if output.place is None:
            return replace(self, flight=None, unread=True)
        flight = replace(self.flight, landed=output.place)
        return CursorState(self.total, (*self.landed, flight), flight)


def decision_markers(output: Height | Landing, time_s: float) -> list[Marker]:
    if isinstance(output, Height):
        return [Marker(time_s, control_text({"height": output.height}))]
    return [Marker(time_s, f"result/{output.place}")] if output.place else []
