"""Copy spelling and free spelling."""

import numpy as np

from app.console.detector import DetectorControls
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import ProbabilityPanel, TextPanel, writing_of
from app.console.settings_form import SettingsForm
from app.console.steps.writing import WritingStep
from app.console.widgets import Fold, column, group, label, row
from app.console.writing_options import WritingOptions
from app.protocols.flicker import TrialCount
from app.protocols.writing import Writing, symbols_of
from app.session import speller
from app.session.visit import Visit
from app.session.writing import play_writer, write
from assets.translations import tr
from processing.markers import SPACE


class SpellStep(WritingStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit)
        self._basis = label(
            tr(
                "There is no model, so Evoke learns as the person spells, and revises the first "
                "letters. Once it has learned, stop and start again for word suggestions."
            ),
            "quiet",
        )
        form = SettingsForm(visit)
        form.switch(tr("Stop flashing as soon as sure"), "speller.dynamic_stopping")
        form.number(tr("Sure means"), "speller.threshold", decimals=3, step=0.005)
        form.number(tr("Repetitions, at most"), "speller.repetitions")
        self._detector, catching = DetectorControls(visit), SettingsForm(visit)
        catching.switch(tr("Withdraw results that look wrong"), "speller.catch_errors")
        options = [
            self._basis,
            Fold(tr("Options for copying"), form),
            Fold(tr("Options for free writing"), WritingOptions(visit)),
            Fold(tr("Catching errors"), group(column(self._detector, catching))),
        ]
        self.text = TextPanel(visit)
        self.probabilities = ProbabilityPanel(visit)
        below = row(self.probabilities, TracesPanel(feed))
        below.setStretch(0, 2)
        below.setStretch(1, 3)
        panels = column(self.text, below)
        panels.setStretch(1, 1)
        self.assemble(
            tr(
                "Copy a short word first, to see that all is well. Esc blanks the subject's screen."
            ),
            options,
            panels,
        )

    @property
    def written(self) -> Writing:
        return writing_of(self.visit)

    def refresh(self) -> None:
        super().refresh()
        visit, writing = self.visit, self.written
        presenting = bool(visit.run and visit.run.task.scene)
        total = len(writing.goal) if presenting else 0
        status = tr("Asleep") if writing.asleep else tr("Spelling")
        if trials := visit.state(TrialCount):
            self.controls.refresh(tr("Calibrating the error detector"), trials.done, trials.total)
        else:
            self.controls.refresh(status, len(writing.symbols), total)
        self._detector.refresh(*speller.expected_pace(visit))
        self.undo.setVisible(presenting)
        self._basis.setVisible(speller.PARADIGM not in visit.models)

    def write(self, so_far: Writing) -> None:
        if so_far.goal:
            speller.carry_on(self.visit, so_far, np.random.default_rng())
        else:
            self._write_freely(so_far)

    def _write_freely(self, so_far: Writing) -> None:
        visit, simulator, rng = self.visit, self.visit.simulator, np.random.default_rng()
        meant = "".join(symbols_of(self.goal.text())) if simulator else ""
        if speller.PARADIGM not in visit.models:
            if simulator:
                simulator.intend(meant)
            speller.carry_on(visit, so_far, rng)
            return
        conversation = write(visit, rng, so_far.text)
        if simulator:
            play_writer(simulator, conversation.protocol, meant.replace(SPACE, " "))
