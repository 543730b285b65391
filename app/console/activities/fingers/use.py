"""Move the decoded hand."""

import numpy as np

from app.console.activities.fingers.calibrate import cue_progress, timing_form
from app.console.activities.fingers.panels import PredictionPanel, above_signal, tally_words
from app.console.live import LiveFeed
from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import column, group, label
from app.protocols.fingers.following import HandState
from app.session import fingers
from app.session.visit import Visit
from assets.translations import tr


class FingersStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Move"))
        self._controls = RunControls(visit)
        self._tally = label()
        start = self.action(
            tr("Start the movements"),
            lambda: fingers.use(visit, np.random.default_rng()),
            "primary",
        )
        self._idle = group(column(start, timing_form(visit, "fingers.trials")))
        self.lay_out(
            tr(
                "One hand cues a finger, and the other moves as Evoke predicts from the brain "
                "alone. A glove, if worn, is only compared with it."
            ),
            [self._controls, self._tally, self._idle],
            above_signal(PredictionPanel(visit), feed),
        )

    @property
    def done(self) -> bool:
        done, total = fingers.cue_count(self.visit)
        return self.visit.state(HandState) is not None and 0 < total == done

    def refresh(self) -> None:
        super().refresh()
        self._controls.refresh(*cue_progress(self.visit))
        self._tally.setText(tally_words(self.visit))
        self._tally.setVisible(bool(self._tally.text()))
        self._idle.setVisible(not self.visit.running)
        self._idle.setEnabled(not self.visit.busy)
