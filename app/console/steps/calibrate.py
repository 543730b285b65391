"""What calibration looks like in every activity."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtGui import QGuiApplication
from PyQt6.QtWidgets import QLayout, QWidget

from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, column, group, label, row
from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model


def screen_form(visit: Visit) -> SettingsForm:
    form = SettingsForm(visit)
    screens = [(screen.name(), screen.name()) for screen in QGuiApplication.screens()]
    form.choice(tr("Monitor"), "display.screen", [(tr("Automatic"), ""), *screens])
    form.switch(tr("Full screen"), "display.full_screen")
    form.number(tr("Display latency"), "timing.latency_ms", "ms", 1)
    return form


class CalibrateStep(Step):
    """A subclass starts the task, words its progress and its outcome, and calls `assemble`."""

    def __init__(
        self,
        visit: Visit,
        paradigm: str,
        train_on: Callable[[Visit, Sequence[Path]], None],
        next_text: str,
    ) -> None:
        super().__init__(visit, tr("Calibrate"))
        self._paradigm, self._train_on = paradigm, train_on
        self._start = self.action(tr("Start calibration"), self.start, "primary")
        self._again = self.action(tr("Calibrate again"), self.start)
        self._length = label(role="quiet")
        self._controls = RunControls(visit)
        self._outcome = NoticeLabel()
        self._figures = label(role="quiet")
        self._next = self.next_button(next_text, "use")

    def start(self) -> None:
        raise NotImplementedError

    def progress(self) -> tuple[str, int, int]:
        """In words; then how much is done, of how much."""
        raise NotImplementedError

    def length(self) -> str:
        raise NotImplementedError

    def verdict(self, model: Model) -> tuple[Notice, str]:
        """The outcome in words, then the figures."""
        raise NotImplementedError

    def assemble(self, advice: str, extras: Sequence[QWidget], panels: QLayout) -> None:
        sources = row(
            self.action(tr("From recordings…"), self._from_files),
            self.action(tr("Open a model…"), self.ask_for_model),
        )
        outcome = (self._outcome, self._figures, self._next)
        self._idle = group(
            column(*outcome, self._start, self._again, self._length, sources, *extras)
        )
        self.lay_out(advice, [self._controls, self._idle], panels)

    @property
    def done(self) -> bool:
        return self._paradigm in self.visit.models

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        self._controls.refresh(*self.progress())
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        model = visit.model(self._paradigm) if self.done else None
        usable = bool(model and model.scores.get("better_than_chance"))
        outcome, figures = self.verdict(model) if model else (None, "")
        self._outcome.tell(outcome)
        self._figures.setText(figures)
        self._figures.setVisible(self.done)
        self._next.setVisible(usable)
        self._again.setVisible(usable)
        self._start.setVisible(not usable)
        self._length.setText(self.length())

    def _from_files(self) -> None:
        if paths := self.ask_for_recordings():
            self._train_on(self.visit, paths)
