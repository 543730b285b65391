"""Watch a recording of selection by ear being decoded."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.auditory.panels import answer_panels
from app.console.live import LiveFeed
from app.console.steps.watch import WatchStep
from app.errors import SessionError
from app.session import auditory
from app.session.visit import Visit
from assets.translations import tr
from processing.auditory.rounds import rounds_of
from processing.markers import Marker


class AuditoryWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=5)
        self.assemble(
            tr("The open model finds each answer as it would live. No sound is played."),
            answer_panels(visit, feed),
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        if not (rounds := rounds_of(markers)):
            raise SessionError(tr("This is not a recording of auditory selection. Open another."))
        return tr("{count} selections", count=len(rounds))

    def prepare(self) -> Callable[[], None]:
        self.visit.model(auditory.PARADIGM)  # Refuses now, rather than once the signal flows.
        return partial(auditory.follow, self.visit)
