"""Move the decoded hand."""

import numpy as np

from app.console.activities.fingers.calibrate import cue_progress, timing_form
from app.console.activities.fingers.panels import PredictionPanel, above_signal, tally_words
from app.console.activities.use import UseStep
from app.console.live import LiveFeed
from app.console.widgets import NoticeLabel
from app.notice import Notice
from app.protocols.fingers.following import HandState
from app.session import fingers
from app.session.visit import Visit
from assets.translations import tr


class FingersStep(UseStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, fingers.PARADIGM, tr("Move"), tr("Start the movements"))
        self._tally = NoticeLabel()
        self.assemble(
            tr(
                "One hand cues a finger, and the other moves as Evoke predicts from the brain "
                "alone. A glove, if worn, is only compared with it."
            ),
            [self._tally],
            [timing_form(visit, "fingers.trials")],
            above_signal(PredictionPanel(visit), feed),
        )

    @property
    def done(self) -> bool:
        done, total = fingers.cue_count(self.visit)
        return self.visit.state(HandState) is not None and 0 < total == done

    def refresh(self) -> None:
        super().refresh()
        words = tally_words(self.visit)
        self._tally.tell(Notice("info", words) if words else None)

    def start(self) -> None:
        fingers.use(self.visit, np.random.default_rng())

    def progress(self) -> tuple[str, int, int]:
        words, done, total = cue_progress(self.visit)
        return f"{words}\n{tally_words(self.visit)}".strip(), done, total
