"""What calibration, and the check of an old one, look like in every activity."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtGui import QGuiApplication
from PyQt6.QtWidgets import QLayout, QWidget

from app.console.files import ask_for_model, ask_for_recordings
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, column, group, label, row, set_role
from app.notice import Notice
from app.session.check import Check
from app.session.models import training_recordings
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions
from processing.model_file import Model


def screen_form(visit: Visit) -> SettingsForm:
    form = SettingsForm(visit)
    screens = [(screen.name(), screen.name()) for screen in QGuiApplication.screens()]
    form.choice(tr("Monitor"), "display.screen", [(tr("Automatic"), ""), *screens])
    form.switch(tr("Full screen"), "display.full_screen")
    form.number(tr("Display latency"), "timing.latency_ms", "ms", 1)
    return form


class CalibrateStep(Step):
    """A subclass starts the tasks, words their progress and outcome, and calls `assemble`.

    `method_key` names the setting that chooses the decoder.
    """

    def __init__(self, visit: Visit, paradigm: str, method_key: str, next_text: str) -> None:
        super().__init__(visit, tr("Calibrate"))
        self._paradigm, self._method_key = paradigm, method_key
        self._checked: tuple[Model, Check] | None = None
        self._start = self.action(tr("Start calibration"), lambda: self.start(()))
        self._check = self.action(tr("Check the model (1 min)"), self._run_check)
        self._top_up = self.action(tr("Top it up"), self._run_top_up, "primary")
        self._length = label(role="quiet")
        self._controls = RunControls(visit)
        self._outcome = NoticeLabel()
        self._figures = label(role="quiet")
        self._next = self.next_button(next_text, "use")

    def start(self, top_up: Sequence[Path]) -> None:
        """Calibrate; more briefly, if there are recordings to add to."""
        raise NotImplementedError

    def check(self, then: Callable[[Check], None]) -> None:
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
        visit = self.visit
        sources = row(
            self.action(
                tr("From recordings…"), lambda: ask_for_recordings(self, visit, self._train)
            ),
            self.action(tr("Open a model…"), lambda: ask_for_model(self, visit, keep=True)),
        )
        outcome = (self._outcome, self._figures, self._top_up, self._next, self._check)
        self._idle = group(column(*outcome, self._start, self._length, sources, *extras))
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
        advice = "keep" if usable else "recalibrate"
        if self._checked and self._checked[0] is model:
            outcome, figures, advice = self._checked[1].notice, "", self._checked[1].advice
        elif usable and self._is_old():
            age = tr("This calibration is from an earlier session. Check that it still works.")
            figures = f"{age}\n{figures}".strip()
        self._outcome.tell(outcome)
        self._figures.setText(figures)
        self._figures.setVisible(bool(figures))
        self._top_up.setVisible(advice == "top up")
        self._next.setVisible(usable)
        self._check.setVisible(usable)
        set_role(self._next, "primary" if advice == "keep" else "")
        set_role(self._start, "primary" if advice == "recalibrate" else "")
        self._start.setText(tr("Calibrate again") if model else tr("Start calibration"))
        self._length.setText(self.length())

    def _is_old(self) -> bool:
        return self.visit.models[self._paradigm].path.parent != self.visit.folder

    def _skip_calibration(self) -> None:
        self.visit.models.pop(self._paradigm, None)
        self.leads_to.emit("use")

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        self.visit.calibrate(paths, self.visit.settings.value(self._method_key), reading=reading)

    def _run_check(self) -> None:
        model = self.visit.model(self._paradigm)
        self.check(lambda check: setattr(self, "_checked", (model, check)))

    def _run_top_up(self) -> None:
        assert self._checked
        earlier = training_recordings(self.visit.profile, self.visit.models[self._paradigm])
        self.start([*earlier, self._checked[1].recording])
