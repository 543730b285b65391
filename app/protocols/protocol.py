"""What every task has in common."""

from collections.abc import Callable
from dataclasses import dataclass

from processing.markers import Marker


@dataclass(frozen=True)
class Consult:
    """Asks the worker to make this picklable call. Its result comes back as a conclusion."""

    call: Callable[[], object]


class TaskProtocol:
    """A state machine. It is told the time, what was shown and what the decoder concluded.

    It answers through its outbox: a `Marker` there is recorded, a `Consult` goes to the worker,
    and anything else is a command for the scene. Subclasses keep what the operator sees in an
    immutable `state`, which other threads may read at any moment.
    """

    def __init__(self) -> None:
        self.finished = False
        self._outbox: list[object] = []

    def take_outbox(self) -> list[object]:
        taken, self._outbox = self._outbox, []
        return taken

    def figures(self) -> dict[str, float]:
        """What the person's history should keep of this task; nothing, for no entry."""
        return {}

    def resume(self, now_s: float) -> None:
        """Begin, or go on after a pause. The scene may be new, so tell it everything."""

    def pause(self, now_s: float) -> None:
        """Give up what is under way. Only `resume` or the end of the task follows."""

    def tick(self, now_s: float) -> None:
        """Time has passed, and the task is not paused."""

    def seen(self, marker: Marker, now_s: float) -> None:
        """A marker was recorded."""

    def concluded(self, output: object, now_s: float) -> None:
        """The decoder has concluded something."""

    def key(self, name: str, down: bool, now_s: float) -> None:
        """`left`, `right` or `space` went down or up."""

    def order(self, what: str, now_s: float) -> None:
        """The operator asks for something that is particular to this task, such as `undo`."""
