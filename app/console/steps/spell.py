"""Copy spelling and free spelling."""

import numpy as np
from PyQt6.QtWidgets import QApplication, QLineEdit, QRadioButton

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import ProbabilityPanel, TextPanel, writing_of
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, column, group, row, set_role
from app.protocols.writing import UNDO, symbols_of
from app.session import speller
from app.session.visit import Visit
from assets.translations import tr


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
        self._clipboard = self.action(tr("Copy the text to the clipboard"), self._to_clipboard)
        form = SettingsForm(visit)
        form.switch(tr("Stop flashing as soon as sure"), "speller.dynamic_stopping")
        form.number(tr("Sure means"), "speller.threshold", decimals=3, step=0.005)
        form.number(tr("Repetitions, at most"), "speller.repetitions")
        self._idle = group(
            column(
                self._carry_on,
                self.copy,
                self.free,
                self.goal,
                self.start,
                self._clipboard,
                Fold(tr("When to decide"), form),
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
            [self.controls, self._idle],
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
        self.controls.refresh(tr("Spelling"), len(writing.symbols), total)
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
        self._clipboard.setVisible(bool(writing.symbols))
        # In free spelling the simulated subject has to be told what it wants to say.
        self.goal.setEnabled(self.copy.isChecked() or visit.simulator is not None)

    def _start(self) -> None:
        if self.free.isChecked() and (simulator := self.visit.simulator):
            simulator.intend("".join(symbols_of(self.goal.text())))
        goal = self.goal.text() if self.copy.isChecked() else None
        speller.spell(self.visit, goal, np.random.default_rng())

    def _go_on(self) -> None:
        if writing := speller.unfinished(self.visit):
            speller.carry_on(self.visit, writing, np.random.default_rng())

    def _to_clipboard(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(writing_of(self.visit).text)
