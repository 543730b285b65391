"""Watch the balls of a recording fly again."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.cursor.panels import CourtPanel
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.steps.watch import WatchStep
from app.console.widgets import column
from app.errors import SessionError
from app.session import cursor
from app.session.visit import Visit
from assets.translations import tr
from processing.cursor.flights import flights_in
from processing.markers import Marker


class CursorWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=2)
        panels = column(CourtPanel(visit), TracesPanel(feed))
        panels.setStretch(0, 1)
        panels.setStretch(1, 1)
        self.assemble(
            tr("The recorded EEG steers each ball again, with the open model or without one."),
            panels,
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        if not (count := len(flights_in(markers))):
            raise SessionError(tr("This is not a recording of the cursor task. Open another."))
        return tr("{count} balls", count=count)

    def prepare(self) -> Callable[[], None]:
        return partial(cursor.follow, self.visit)
