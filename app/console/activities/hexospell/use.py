"""Copy a text, or write freely, by Hex-o-Spell."""

from PyQt6.QtWidgets import QApplication, QLineEdit, QRadioButton

from app.console.activities.hexospell.panels import hex_writing_of, hexagon_panels
from app.console.live import LiveFeed
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, column, group, set_role
from app.protocols.writing import UNDO, Writing, symbols_of
from app.session import hexospell, speller
from app.session.visit import Visit
from app.session.writing import NO_LANGUAGE
from assets.translations import LANGUAGES, tr


class HexSpellStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Spell"))
        self.copy = QRadioButton(tr("Copy a text"))
        self.free = QRadioButton(tr("Write freely"))
        self.copy.setChecked(True)
        self.goal = QLineEdit(tr("HELLO"))
        self.goal.setAccessibleName(tr("Text to copy"))
        self.start = self.action(tr("Start spelling"), self._start, "primary")
        self.goal.returnPressed.connect(self.start.click)
        self._undo = self.action(tr("Undo last symbol"), lambda: visit.order(UNDO))
        self._controls = RunControls(visit, self._undo)
        self._carry_on = self.action("", self._go_on, "primary")
        self._output = self.action(tr("To the clipboard"), self._to_clipboard)
        choices = (self._carry_on, self.copy, self.free, self.goal, self.start)
        self._idle = group(column(*choices, Fold(tr("Pace, language and voice"), _options(visit))))
        self.lay_out(
            tr(
                "One imagined movement turns the arrow, and the other chooses: first a group, "
                "then a symbol. At rest nothing happens. Esc blanks the subject's screen."
            ),
            [self._controls, self._output, self._idle],
            hexagon_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        return bool(hex_writing_of(self.visit).symbols) and not self.visit.running

    def refresh(self) -> None:
        super().refresh()
        visit, writing = self.visit, hex_writing_of(self.visit)
        self._controls.refresh(tr("Spelling"), writing.correct, len(writing.goal))
        self._undo.setEnabled(bool(writing.symbols))
        self._output.setVisible(bool(writing.symbols))
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        left = speller.unfinished(visit)
        self._carry_on.setVisible(left is not None)
        set_role(self.start, "" if left else "primary")
        if left:
            text = left.text[-16:].replace("&", "&&")
            self._carry_on.setText(tr("Go on from “{text}”", text=text))
        # In free writing the simulated subject has to be told what it wants to say.
        self.goal.setEnabled(self.copy.isChecked() or visit.simulator is not None)

    def _start(self) -> None:
        self._write(Writing(goal=symbols_of(self.goal.text()) if self.copy.isChecked() else ()))

    def _go_on(self) -> None:
        if left := speller.unfinished(self.visit):
            self._write(left)

    def _write(self, so_far: Writing) -> None:
        if self.visit.simulator and not so_far.goal:
            self.visit.simulator.intend("".join(symbols_of(self.goal.text())))
        hexospell.write(self.visit, so_far)

    def _to_clipboard(self) -> None:
        if clipboard := QApplication.clipboard():
            clipboard.setText(hex_writing_of(self.visit).text)


def _options(visit: Visit) -> SettingsForm:
    form = SettingsForm(visit)
    form.number(tr("Turning speed"), "hexospell.turn_deg_per_s", "°/s", step=5)
    form.number(tr("Choosing takes"), "hexospell.confirm_s", "s", 1, step=0.1)
    form.number(tr("Pause after a choice"), "hexospell.pause_s", "s", 1, step=0.5)
    form.number(tr("Time allowed per symbol"), "hexospell.patience_s", "s", step=5)
    languages = [(name, key) for key, name in LANGUAGES.items()]
    form.choice(
        tr("Language"),
        "writing.language",
        [(tr("Automatic"), ""), *languages, (tr("None"), NO_LANGUAGE)],
    )
    voices = [(tr("The system's"), "system"), (tr("Piper (download)"), "piper")]
    form.choice(tr("Voice"), "writing.voice", voices)
    return form
