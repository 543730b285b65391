"""The feedback bar, moved by any signal: live, or replayed with its own cues."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from app.protocols.imagery.results import Attempt, TrialReader
from app.protocols.protocol import TaskProtocol
from processing.decoding import WindowDecision
from processing.markers import Marker, control_text

_STALE_S = 1.0


@dataclass(frozen=True)
class Practice:
    """`total` is 0 if the signal brings its own cues. `scores` are empty while none is fresh.

    `attempts` are those that gave a result; `unread` counts the latest in a row that gave none.
    """

    classes: tuple[str, ...] = ()
    total: int = 0
    cue: str = ""
    scores: Mapping[str, float] = field(default_factory=dict)
    command: str | None = None
    attempts: tuple[Attempt, ...] = ()
    unread: int = 0

    @property
    def hits(self) -> int:
        return sum(own.cue == own.result for own in self.attempts)


class BarFollower(TaskProtocol):
    """Marks every window's scores, each change of command, and each cued trial's result.

    It goes on listening after `pause`: when a fast replay ends, the decoder may still be behind.
    """

    def __init__(self, classes: Sequence[str], window_s: float) -> None:
        super().__init__()
        self.state = Practice(tuple(classes))
        self._reader = TrialReader(classes, window_s)
        self._stale_s = math.inf
        self._latest_s = -math.inf

    def pause(self, now_s: float) -> None:
        self._let_go()

    def tick(self, now_s: float) -> None:
        if now_s >= self._stale_s:  # A stalled signal must not leave a command on.
            self._let_go()

    def seen(self, marker: Marker, now_s: float) -> None:
        self._reader.see(marker)
        self._judge(now_s)

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, WindowDecision):
            return
        self._latest_s, self._stale_s = output.time_s, now_s + _STALE_S
        self._reader.hear(output)
        self._outbox.append(Marker(output.time_s, control_text(output.scores)))
        self._show(output.scores, output.command, self._reader.cue_at(output.time_s))
        self._judge(now_s)

    def _let_go(self) -> None:
        self._stale_s = math.inf
        self._show({}, None, "")

    def _show(self, scores: Mapping[str, float], command: str | None, cue: str) -> None:
        if command != self.state.command:
            self._outbox.append(Marker(self._latest_s, f"command/{command or 'none'}"))
        self.state = replace(self.state, scores=scores, command=command, cue=cue)

    def _judge(self, now_s: float) -> None:
        for attempt in self._reader.take():
            self._count(attempt, now_s)

    def _count(self, attempt: Attempt, now_s: float) -> None:
        if attempt.result is None:
            self.state = replace(self.state, unread=self.state.unread + 1)
        else:
            self._outbox.append(Marker(attempt.end_s, f"result/{attempt.result}"))
            self.state = replace(self.state, attempts=(*self.state.attempts, attempt), unread=0)
