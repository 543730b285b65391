"""Watch a recording of Hex-o-Spell being decoded."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.hexospell.panels import hexagon_panels
from app.console.live import LiveFeed
from app.console.steps.watch import WatchStep
from app.errors import SessionError
from app.session import hexospell
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import Marker
from stimuli.hexospell.commands import BOARD, CHOSEN


class HexWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=2)
        self.assemble(
            tr(
                "The open model steers the arrow over the recorded hexagons. With the model of "
                "that day, it writes what was written then."
            ),
            hexagon_panels(visit, feed),
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        if not any(marker.text.startswith(BOARD) for marker in markers):
            raise SessionError(tr("This is not a recording of Hex-o-Spell. Open another."))
        count = sum(marker.text.startswith(CHOSEN) for marker in markers)
        return tr("{count} hexagons chosen", count=count)

    def prepare(self) -> Callable[[], None]:
        hexospell.steering(self.visit)  # Refuses now, rather than once the signal flows.
        return partial(hexospell.follow, self.visit)
