"""The screening, the game, and following a game that was recorded."""

import math
from collections.abc import Sequence
from dataclasses import replace

from app.protocols.cursor.schedule import PREVIEW_S, REST_S, RESULT_S
from app.protocols.cursor.state import CursorState, decision_markers
from app.protocols.flicker import TrialCount
from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.cursor.decoder import Height, Landing
from processing.cursor.flights import Flight, Launch, place_named
from processing.markers import TRIAL_ABORT, Marker
from processing.metrics import bits_per_selection
from stimuli.cursor.commands import EDGE, Land, Message, Serve, Steer

SCREENING_FLIGHT_S = 4.0
_READING_S = 6.0
_PATIENCE_S = 3.0
"""How long the decoder may take, before the ball is served again."""


class _Serving(TaskProtocol):
    """Serves one ball at a time. One that is interrupted is served again."""

    def __init__(self) -> None:
        super().__init__()
        self._clear_s = self._next_s = math.inf
        self._served = False

    def resume(self, now_s: float) -> None:
        self._outbox.append(Message(self._advice()))
        self._next_s = now_s + _READING_S

    def pause(self, now_s: float) -> None:
        if self._served:  # The scene marks this too, unless it is gone.
            self._outbox.append(Marker(now_s, TRIAL_ABORT))
        self._outbox.append(Message(tr("Paused")))
        self._clear_s, self._next_s, self._served = math.inf, math.inf, False

    def tick(self, now_s: float) -> None:
        if now_s >= self._clear_s:
            self._outbox.append(Message())
            self._clear_s = math.inf
        if now_s < self._next_s:
            return
        self._next_s, serve = math.inf, self._next_serve(now_s)
        self._outbox += [serve] if serve else []
        self._served, self.finished = serve is not None, serve is None

    def _wind_down(self, now_s: float) -> None:
        self._served, self._clear_s = False, now_s + RESULT_S
        self._next_s = self._clear_s + REST_S

    def _advice(self) -> str:
        raise NotImplementedError

    def _next_serve(self, now_s: float) -> Serve | None:
        raise NotImplementedError


class Screening(_Serving):
    """Top and bottom targets, with a ball that does not respond."""

    def __init__(self, order: Sequence[int]) -> None:
        super().__init__()
        self.state = TrialCount(0, len(order))
        self._order = order

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == EDGE and self._served:
            self.state = replace(self.state, done=self.state.done + 1)
            self._wind_down(now_s)

    def _advice(self) -> str:
        return tr(
            "Target at the bottom: imagine opening and closing your hands.\n"
            "Target at the top: relax.\nThe ball does not respond yet."
        )

    def _next_serve(self, now_s: float) -> Serve | None:
        done = self.state.done
        if done == self.state.total:
            return None
        hint = tr("Relax") if self._order[done] == 1 else tr("Imagine moving your hands")
        return Serve(done + 1, self._order[done], 2, PREVIEW_S, SCREENING_FLIGHT_S, hint)


class CursorGame(_Serving):
    """The decoder alone says whether a ball landed, so a recording decodes as it was played."""

    def __init__(self, order: Sequence[int], targets: int, flight_s: float) -> None:
        super().__init__()
        self.state = CursorState(len(order))
        self._order, self._targets, self._flight_s = order, targets, flight_s
        self._served_s = self._played_s = 0.0

    def figures(self) -> dict[str, float]:
        score = self.state.score
        if not score.trials:
            return {}
        bits = score.trials * bits_per_selection(score.hit_rate, self._targets)
        speed = {"accuracy": score.hit_rate, "bits_per_minute": 60 * bits / self._played_s}
        return vars(score) | speed

    def seen(self, marker: Marker, now_s: float) -> None:
        if self._served and (launch := Launch.of(marker)):
            flight = Flight(launch, self._order[len(self.state.landed)])
            self.state = replace(self.state, flight=flight)
        elif self._served and marker.text == EDGE:
            self._next_s = now_s + _PATIENCE_S

    def concluded(self, output: object, now_s: float) -> None:
        flight = self.state.flight
        if not (isinstance(output, Height | Landing) and flight and flight.launch == output.launch):
            return
        if not (self._served or (isinstance(output, Landing) and output.place)):
            return  # After a pause, all that counts is a ball that had already crossed.
        self.state = self.state.after(output)
        self._outbox += decision_markers(output, now_s)
        if isinstance(output, Height):
            self._outbox.append(Steer(output.height))
            return
        self._played_s += now_s - self._served_s + RESULT_S + REST_S
        if self._served:
            again = Message(tr("Once more"))
            self._outbox.append(Land(output.place == flight.target) if output.place else again)
            self._wind_down(now_s)

    def _advice(self) -> str:
        return tr(
            "Steer the ball to the blue target.\n"
            "Imagine opening and closing your hands to lower it. Relax to lift it."
        )

    def _next_serve(self, now_s: float) -> Serve | None:
        done, self._served_s = len(self.state.landed), now_s
        if done == self.state.total:
            return None
        self.state = replace(self.state, flight=None, unread=self.state.unread or self._served)
        return Serve(done + 1, self._order[done], self._targets, PREVIEW_S, self._flight_s)


class CursorFollower(TaskProtocol):
    """Sets the decoder's flights against the cues of a signal that brings its own balls."""

    def __init__(self) -> None:
        super().__init__()
        self.state = CursorState()
        self._cue = ""
        self._cued: dict[Launch, Flight] = {}

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.kind == "cue":
            self._cue = marker.value
        elif (launch := Launch.of(marker)) and (target := place_named(self._cue, launch)):
            self._cued[launch], self._cue = Flight(launch, target), ""

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, Height | Landing):
            return
        # A fast replay's stamps run ahead of the clock.
        self._outbox += decision_markers(output, output.time_s)
        if flight := self._cued.pop(output.launch, None):
            self.state = replace(self.state, flight=flight)
        if self.state.flight and self.state.flight.launch == output.launch:
            self.state = self.state.after(output)
