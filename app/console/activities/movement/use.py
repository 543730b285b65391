"""Run the movement loop: decode, show, detect, accept or repeat, adapt."""

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QFormLayout, QSpinBox

from app.console.activities.movement.panels import loop_panels
from app.console.activities.use import UseStep
from app.console.detector import DetectorControls
from app.console.live import LiveFeed
from app.console.widgets import Fold, choice, group, label
from app.protocols.flicker import TrialCount
from app.protocols.movement import LoopState
from app.report.movement_words import detector_effect
from app.session import movement
from app.session.visit import Visit
from assets.translations import tr


class MovementStep(UseStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, movement.PARADIGM, tr("Move"), tr("Start the movements"))
        self._detector = DetectorControls(visit)
        self.detect = QCheckBox(tr("Withdraw what the brain objects to"))
        self.detect.setChecked(True)
        self._effect = label(role="quiet")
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
        options = Fold(tr("Length and learning"), group(form))
        self.assemble(
            tr(
                "Evoke shows the subject how it read each movement. With the error detector, a "
                "result that the brain objects to is withdrawn, and the movement is repeated."
            ),
            [],
            [self._detector, self.detect, self._effect, options],
            loop_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        state = self.visit.state(LoopState)
        return bool(state and state.total and state.tally.shown == state.total)

    def refresh(self) -> None:
        super().refresh()
        self._detector.refresh()
        detector = movement.usable_detector(self.visit)
        stored = self.visit.models.get(movement.PARADIGM)
        self.detect.setVisible(detector is not None)
        self._effect.setVisible(bool(detector and stored))
        if detector and stored:
            error_rate, rates = 1 - stored.model.scores["accuracy"], detector.scores
            self._effect.setText(detector_effect(error_rate, rates["c"], rates["f"]))

    def start(self) -> None:
        rng, strategy = np.random.default_rng(), self.strategy.currentData()
        movement.use(self.visit, rng, self.trials.value(), strategy, detect=self.detect.isChecked())

    def progress(self) -> tuple[str, int, int]:
        state = self.visit.state(LoopState)
        if not state:
            count = self.visit.state(TrialCount) or TrialCount(0, 0)
            return tr("Calibrating the error detector"), count.done, count.total
        number = min(state.tally.shown + 1, state.total)
        words = tr("Movement {number} of {total}", number=number, total=state.total)
        if state.unread:
            words += "\n" + tr("The last one could not be read. Check the electrodes.")
        return words, state.tally.shown, state.total
