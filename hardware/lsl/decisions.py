"""What the subject has decided, for programs that act on it."""

from collections.abc import Callable, Iterable
from threading import Lock

from processing.markers import EDIT_UNDO, Marker

DECISIONS = "Evoke-decisions"
_KINDS = frozenset({"result", "command", "control"})
_WITHDRAWALS = frozenset({EDIT_UNDO, "movement/repeat"})
_RELEASE = "command/none"


class Decisions:
    """Picks the decisions out of a task's markers. Its methods suit any thread.

    Something may be moving at the other end, so nothing passes outside a task or during a pause,
    and both begin by letting go of any command.
    """

    def __init__(self, send: Callable[[Iterable[Marker]], None]) -> None:
        self._send = send
        self._lock = Lock()
        self._in_task = self._paused = False

    def begin(self, task: str, now_s: float) -> None:
        with self._lock:
            self._in_task, self._paused = True, False
            self._send([Marker(now_s, f"task/start {task}")])

    def end(self, now_s: float) -> None:
        with self._lock:
            if self._in_task:
                self._send([Marker(now_s, _RELEASE), Marker(now_s, "task/end")])
            self._in_task = False

    def hear(self, markers: Iterable[Marker]) -> None:
        with self._lock:
            if self._in_task:
                self._send([told for marker in markers for told in self._told(marker)])

    def _told(self, marker: Marker) -> list[Marker]:
        if marker.text == "task/pause":
            self._paused = True
            return [Marker(marker.time_s, _RELEASE), marker]
        if marker.text == "task/resume":
            self._paused = False
            return [marker]
        if marker.text in _WITHDRAWALS:
            return [Marker(marker.time_s, EDIT_UNDO)]
        return [marker] if marker.kind in _KINDS and not self._paused else []
