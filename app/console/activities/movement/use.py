"""Run the movement loop: decode, show, detect, accept or repeat, adapt."""

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QFormLayout, QSpinBox

from app.console.activities.movement.panels import loop_panels
from app.console.detector import DetectorControls
from app.console.live import LiveFeed
from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import Fold, choice, column, group
from app.protocols.flicker import TrialCount
from app.protocols.movement import RESULT_S, TRIAL_S, LoopState
from app.session import movement
from app.session.visit import Visit
from assets.translations import tr


class MovementStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Move"))
        self._controls = RunControls(visit)
        self._detector = DetectorControls(visit)
        self.detect = QCheckBox(tr("Withdraw what the brain objects to"))
        self.detect.setChecked(True)
        self.trials = QSpinBox()
        self.trials.setRange(1, 999)
        self.trials.setValue(movement.LOOP_TRIALS)
        strategies = [
            (tr("Every accepted result"), "all"),
            (tr("Uncertain results only"), "uncertain"),
            (tr("Nothing"), None),
        ]
        self.strategy = choice(tr("Learn from"), strategies, "all")
        form = QFormLayout()
        form.addRow(tr("Movements"), self.trials)
        form.addRow(tr("Learn from"), self.strategy)
        start = self.action(tr("Start the movements"), self._start, "primary")
        options = Fold(tr("Length and learning"), group(form))
        self._idle = group(column(start, self._detector, self.detect, options))
        self.lay_out(
            tr(
                "Evoke shows the subject how it read each movement. With the error detector, a "
                "result that the brain objects to is withdrawn, and the movement is repeated."
            ),
            [self._controls, self._idle],
            loop_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        state = self.visit.state(LoopState)
        return bool(state and state.total and state.tally.shown == state.total)

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        self._controls.refresh(*self._progress())
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        self.detect.setVisible(movement.usable_detector(visit) is not None)
        stored = visit.models.get(movement.PARADIGM)
        error_rate = 1 - stored.model.scores["accuracy"] if stored else None
        self._detector.refresh(error_rate, TRIAL_S + RESULT_S)

    def _start(self) -> None:
        rng, strategy = np.random.default_rng(), self.strategy.currentData()
        movement.use(self.visit, rng, self.trials.value(), strategy, detect=self.detect.isChecked())

    def _progress(self) -> tuple[str, int, int]:
        state = self.visit.state(LoopState)
        if not state:
            count = self.visit.state(TrialCount) or TrialCount(0, 0)
            return tr("Calibrating the error detector"), count.done, count.total
        number = min(state.tally.shown + 1, state.total)
        words = tr("Movement {number} of {total}", number=number, total=state.total)
        if state.unread:
            words += "\n" + tr("The last one could not be read. Check the electrodes.")
        return words, state.tally.shown, state.total
