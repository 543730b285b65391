"""Speller tasks whose flashes come with the signal: a recording, or another program's."""

from dataclasses import replace

from app.protocols.protocol import TaskProtocol
from app.protocols.writing import Writing
from processing.markers import SELECT_START, Marker
from processing.p300.decisions import Belief, Revision, Selection


class FollowedCalibration(TaskProtocol):
    """Waits for a number of cued selections. `boundary_s` is where the next one begins."""

    def __init__(self, letters: int) -> None:
        super().__init__()
        self.state = Writing(goal=("?",) * letters)
        self.boundary_s: float | None = None

    def seen(self, marker: Marker, now_s: float) -> None:
        if self.finished:
            return
        cues = self.state.symbols
        if marker.text == SELECT_START and len(cues) >= len(self.state.goal):
            self.boundary_s = marker.time_s
            self.finished = True
        elif marker.kind == "cue":
            cues += (marker.value,)
            self.state = replace(self.state, symbols=cues, goal=cues + self.state.goal[len(cues) :])


class FollowedSpelling(TaskProtocol):
    """Writes what the decoder selects. Cues, where there are any, only keep the score."""

    def __init__(self) -> None:
        super().__init__()
        self.state = Writing()
        self._cues: dict[float, str] = {}
        self._starts_s: list[float] = []
        self._written_s: list[float] = []

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == SELECT_START:
            self._starts_s.append(marker.time_s)
        elif marker.kind == "cue" and self._starts_s:
            self._cues[self._starts_s[-1]] = marker.value

    def concluded(self, output: object, now_s: float) -> None:
        state = self.state
        if isinstance(output, Belief):
            self.state = replace(state, probabilities=output.probabilities)
        elif isinstance(output, Revision):
            written = zip(self._written_s, state.symbols, strict=True)
            revised = tuple(output.symbols.get(started_s, symbol) for started_s, symbol in written)
            self.state = replace(state, symbols=revised)
        elif isinstance(output, Selection) and output.symbol:
            self._written_s.append(output.started_s)
            cue = self._cues.pop(output.started_s, None)
            self.state = replace(
                state,
                goal=(*state.goal, cue) if cue else state.goal,
                symbols=(*state.symbols, output.symbol),
                elapsed_s=output.decided_s - min(self._starts_s, default=output.started_s),
            )
            self._outbox.append(Marker(output.decided_s, f"result/{output.symbol}"))
