"""Watch a recording, or a replayed stream, move the feedback bar."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.imagery.panels import bar_panels
from app.console.live import LiveFeed
from app.console.steps.watch import WatchStep
from app.session import imagery
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import Marker


class ImageryWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=1)
        self.assemble(
            tr(
                "The recording moves the bar, through the open model. With no file open, the "
                "connected stream does."
            ),
            bar_panels(visit, feed),
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        if count := sum(marker.kind == "imagery" for marker in markers):
            return tr("{count} cued trials", count=count)
        return tr("It has no imagery cues: the bar will move, but no trial will be scored.")

    def prepare(self) -> Callable[[], None]:
        self.visit.model(imagery.PARADIGM)  # Refuses now, rather than once the signal flows.
        return partial(imagery.follow, self.visit)
