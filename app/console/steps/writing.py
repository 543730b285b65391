"""What the step of writing has in both spellers: copy, write freely, go on, and keep the text."""

from pathlib import Path

from PyQt6.QtWidgets import QApplication, QFileDialog, QLayout, QLineEdit, QRadioButton, QWidget

from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import column, group, label, row, set_role
from app.errors import SessionError
from app.protocols.writing import UNDO, Writing, symbols_of
from app.session import speller
from app.session.home import write_atomically
from app.session.visit import Visit
from assets.translations import tr

_QUOTED_CHARACTERS = 16


class WritingStep(Step):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, tr("Spell"))
        self.copy = QRadioButton(tr("Copy a text"))
        self.free = QRadioButton(tr("Write freely"))
        self.copy.setChecked(True)
        self.goal = QLineEdit(tr("HELLO"))
        self.goal.setAccessibleName(tr("Text to copy"))
        self._meant = label(tr("The simulated subject will write:"), "quiet")
        self.start = self.action(tr("Start spelling"), self._start, "primary")
        self.goal.returnPressed.connect(self.start.click)
        self.undo = self.action(tr("Undo last symbol"), lambda: visit.order(UNDO))
        self.controls = RunControls(visit, self.undo)
        self._carry_on = self.action("", self._go_on, "primary")
        self._report = self.next_button(tr("Report"), "report")
        set_role(self._report, "")
        self._output = group(
            row(
                self.action(tr("To the clipboard"), self._to_clipboard),
                self.action(tr("Save…"), self._save),
            )
        )

    @property
    def written(self) -> Writing:
        raise NotImplementedError

    def write(self, so_far: Writing) -> None:
        """Start the task: towards the goal of `so_far`, or freely if it has none."""
        raise NotImplementedError

    def assemble(self, advice: str, options: list[QWidget], panels: QLayout) -> None:
        choices = (self._carry_on, self.copy, self.free, self._meant, self.goal, self.start)
        self._idle = group(column(*choices))
        self._options = group(column(self._report, *options))
        self.lay_out(advice, [self.controls, self._idle, self._output, self._options], panels)

    @property
    def done(self) -> bool:
        return bool(self.written.symbols) and not self.visit.running

    def refresh(self) -> None:
        super().refresh()
        visit, begun = self.visit, bool(self.written.symbols)
        self.undo.setEnabled(begun)
        self._output.setVisible(begun)
        self._report.setVisible(begun)
        for part in (self._idle, self._options):
            part.setVisible(not visit.running)
            part.setEnabled(not visit.busy)
        left = speller.unfinished(visit)
        self._carry_on.setVisible(left is not None)
        set_role(self.start, "" if left else "primary")
        if left:
            text = left.text.strip()
            if len(text) > _QUOTED_CHARACTERS:
                text = "…" + text[1 - _QUOTED_CHARACTERS :].lstrip()
            self._carry_on.setText(tr("Go on from “{text}”", text=text.replace("&", "&&")))
        # In free writing the simulated subject has to be told what it wants to say.
        pretending = self.free.isChecked() and visit.simulator is not None
        self._meant.setVisible(pretending)
        self.goal.setVisible(self.copy.isChecked() or pretending)

    def _start(self) -> None:
        self.write(Writing(goal=symbols_of(self.goal.text()) if self.copy.isChecked() else ()))

    def _go_on(self) -> None:
        if left := speller.unfinished(self.visit):
            self.write(left)

    def _save(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, tr("Save the text"), "", "*.txt")
        if name and Path(name).exists() and Path(name).suffix.lower() != ".txt":
            raise SessionError(tr("{path} exists already. Choose another name.", path=name))
        if name:
            write_atomically(Path(name), self.written.text.encode())

    def _to_clipboard(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(self.written.text)
