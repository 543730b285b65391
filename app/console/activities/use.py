"""What the step that follows calibration has in common, in the activities that do not write."""

from collections.abc import Callable, Sequence

from PyQt6.QtWidgets import QLayout, QWidget

from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import Fold, NoticeLabel, column, group, set_role
from app.errors import SessionError
from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr
from processing.errors import DataError


class CalibrateFirst(QWidget):
    """Stands in for the `start` button, and says why, for as long as `require_model` refuses."""

    def __init__(self, step: Step, start: QWidget, require_model: Callable[[], object]) -> None:
        super().__init__()
        self._start, self._require_model = start, require_model
        self._reason = NoticeLabel()
        self.setLayout(column(self._reason, step.next_button(tr("Calibrate"), "calibrate")))

    def refresh(self) -> None:
        try:
            self._require_model()
        except (SessionError, DataError) as error:
            self._reason.tell(Notice("info", str(error)))
        else:
            self._reason.tell(None)
        self.setVisible(self._reason.notice is not None)
        self._start.setVisible(self._reason.notice is None)


class UseStep(Step):
    """A subclass starts the task, words its progress, and calls `assemble`."""

    needs_model = True

    def __init__(self, visit: Visit, paradigm: str, title: str, start_text: str) -> None:
        super().__init__(visit, title)
        self._paradigm = paradigm
        self._controls = RunControls(visit)
        self._start_button = self.action(start_text, self.start, "primary")
        self._calibrate_first = CalibrateFirst(self, self._start_button, self._require_model)
        self._report = self.next_button(tr("Report"), "report")
        set_role(self._report, "")

    def start(self) -> None:
        raise NotImplementedError

    def progress(self) -> tuple[str, int, int]:
        """In words; then how much is done, of how much."""
        raise NotImplementedError

    def assemble(
        self, advice: str, above: Sequence[QWidget], below: Sequence[QWidget], panels: QLayout
    ) -> None:
        """`above` and `below` the start button. Folds come last, after the way to the report."""
        folds = [own for own in below if isinstance(own, Fold)]
        others = [own for own in below if own not in folds]
        starts = (self._calibrate_first, self._start_button)
        self._idle = group(column(*above, *starts, *others, self._report, *folds))
        self.lay_out(advice, [self._controls, self._idle], panels)

    def refresh(self) -> None:
        super().refresh()
        visit, task = self.visit, self.visit.run.task if self.visit.run else None
        self._controls.refresh(*self.progress())
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        self._calibrate_first.refresh()
        own = task and not task.calibrating and task.about.get("paradigm") == self._paradigm
        self._report.setVisible(bool(own))

    def _require_model(self) -> None:
        if self.needs_model:
            self.visit.model(self._paradigm)
