"""Watch a recording's movement being predicted."""

from collections.abc import Callable, Sequence
from functools import partial

from app.console.activities.fingers.panels import PredictionPanel, above_signal
from app.console.live import LiveFeed
from app.console.steps.watch import WatchStep
from app.session import fingers
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import Marker


class FingersWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=2)
        self.assemble(
            tr(
                "The open model predicts the movement as it would live. It needs no cues. "
                "Judge it on a recording that it was not calibrated on."
            ),
            above_signal(PredictionPanel(visit), feed),
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        count = sum(marker.kind == "fingers" for marker in markers)
        return tr("{count} movements", count=count) if count else tr("No cued movements")

    def prepare(self) -> Callable[[], None]:
        self.visit.model(fingers.PARADIGM)  # Refuses now, rather than once the signal flows.
        return partial(fingers.follow, self.visit)
