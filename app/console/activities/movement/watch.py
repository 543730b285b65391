"""Watch the movements of a recording being decoded."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.movement.panels import loop_panels
from app.console.live import LiveFeed
from app.console.steps.watch import WatchStep
from app.errors import SessionError
from app.session import movement
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import TRIAL_START, Marker


class MovementWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=5)
        self.assemble(
            tr("The open model reads each movement as it would live. Nothing is withdrawn."),
            loop_panels(visit, feed),
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        count = sum(marker.text == TRIAL_START for marker in markers)
        if not count:
            raise SessionError(tr("This is not a recording of the movement task. Open another."))
        return tr("{count} movements", count=count)

    def prepare(self) -> Callable[[], None]:
        self.visit.model(movement.PARADIGM)  # Refuses now, rather than once the signal flows.
        return partial(movement.follow, self.visit)
