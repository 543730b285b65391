"""Copy spelling and free spelling."""

from pathlib import Path

import numpy as np
from PyQt6.QtWidgets import QApplication, QFileDialog, QLineEdit, QRadioButton

from app.console.detector import DetectorControls
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import ProbabilityPanel, TextPanel, writing_of
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, column, group, label, row, set_role
from app.console.writing_options import WritingOptions
from app.errors import SessionError
from app.protocols.flicker import TrialCount
from app.protocols.writing import UNDO, Writing, symbols_of
from app.session import speller
from app.session.home import write_atomically
from app.session.visit import Visit
from app.session.writing import play_writer, write
from assets.translations import tr
from processing.markers import SPACE


class SpellStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Spell"))
        self.copy = QRadioButton(tr("Copy a text"))
        self.free = QRadioButton(tr("Write freely"))
        self.copy.setChecked(True)
        self.goal = QLineEdit(tr("HELLO"))
        self.goal.setAccessibleName(tr("Text to copy"))
        self.start = self.action(tr("Start spelling"), self._start, "primary")
        self.goal.returnPressed.connect(self.start.click)
        self.undo = self.action(tr("Undo last symbol"), lambda: visit.order(UNDO))
        self.controls = RunControls(visit, self.undo)
        self._carry_on = self.action("", self._go_on, "primary")
        self._output = group(
            row(
                self.action(tr("To the clipboard"), self._to_clipboard),
                self.action(tr("Save…"), self._save),
            )
        )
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
        self._idle = group(
            column(
                self._carry_on,
                self.copy,
                self.free,
                self.goal,
                self.start,
                self._basis,
                Fold(tr("Options for copying"), form),
                Fold(tr("Options for free writing"), WritingOptions(visit)),
                Fold(tr("Catching errors"), group(column(self._detector, catching))),
            )
        )
        self.text = TextPanel(visit)
        self.probabilities = ProbabilityPanel(visit)
        below = row(self.probabilities, TracesPanel(feed))
        below.setStretch(0, 2)
        below.setStretch(1, 3)
        panels = column(self.text, below)
        panels.setStretch(1, 1)
        self.lay_out(
            tr(
                "Copy a short word first, to see that all is well. Esc blanks the subject's screen."
            ),
            [self.controls, self._output, self._idle],
            panels,
        )

    @property
    def done(self) -> bool:
        return bool(writing_of(self.visit).symbols) and not self.visit.running

    def refresh(self) -> None:
        super().refresh()
        visit, writing = self.visit, writing_of(self.visit)
        presenting = bool(visit.run and visit.run.task.scene)
        total = len(writing.goal) if presenting else 0
        status = tr("Asleep") if writing.asleep else tr("Spelling")
        if trials := visit.state(TrialCount):
            self.controls.refresh(tr("Calibrating the error detector"), trials.done, trials.total)
        else:
            self.controls.refresh(status, len(writing.symbols), total)
        self._detector.refresh(*speller.expected_pace(visit))
        self.undo.setVisible(presenting)
        self.undo.setEnabled(bool(writing.symbols))
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        left = speller.unfinished(visit)
        self._carry_on.setVisible(left is not None)
        set_role(self.start, "" if left else "primary")
        if left:
            self._carry_on.setText(
                tr("Go on from “{text}”", text=left.text[-16:].replace("&", "&&"))
            )
        self._output.setVisible(bool(writing.symbols))
        self._basis.setVisible(speller.PARADIGM not in visit.models)
        # In free spelling the simulated subject has to be told what it wants to say.
        self.goal.setEnabled(self.copy.isChecked() or visit.simulator is not None)

    def _start(self) -> None:
        if self.copy.isChecked():
            speller.spell(self.visit, self.goal.text(), np.random.default_rng())
        else:
            self._write_freely(Writing())

    def _go_on(self) -> None:
        left = speller.unfinished(self.visit)
        if left and left.goal:
            speller.carry_on(self.visit, left, np.random.default_rng())
        elif left:
            self._write_freely(left)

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

    def _save(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, tr("Save the text"), "", "*.txt")
        if name and Path(name).exists() and Path(name).suffix.lower() != ".txt":
            raise SessionError(tr("{path} exists already. Choose another name.", path=name))
        if name:
            write_atomically(Path(name), writing_of(self.visit).text.encode())

    def _to_clipboard(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(writing_of(self.visit).text)
