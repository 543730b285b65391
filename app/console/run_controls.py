"""Pause, resume and stop for whichever task is running."""

from PyQt6.QtWidgets import QProgressBar, QWidget

from app.console.widgets import button, column, label, row
from app.session.run import Phase
from app.session.visit import Visit
from assets.translations import tr


class RunControls(QWidget):
    def __init__(self, visit: Visit, *others: QWidget) -> None:
        super().__init__()
        self._visit = visit
        self._status = label(role="heading")
        self._progress = QProgressBar()
        self._progress.setTextVisible(False)
        self._timing = label(role="quiet")
        self.pause = button(tr("Pause"), self._pause_or_resume, "primary")
        self.stop = button(tr("Stop"), visit.stop)
        buttons = row(*others, self.stop)
        self.setLayout(column(self._status, self._progress, self.pause, buttons, self._timing))

    def refresh(self, status: str, done: int = 0, total: int = 0) -> None:
        run = self._visit.run
        self.setVisible(self._visit.running)
        if not run:
            return
        other = {
            Phase.STARTING: tr("Checking the subject's screen…"),
            Phase.PAUSED: tr("Paused"),
            Phase.ENDING: tr("Finishing…"),
        }
        self._status.setText(other.get(run.phase, status))
        self._progress.setVisible(total > 0)
        self._progress.setMaximum(max(total, 1))
        self._progress.setValue(done)
        self.pause.setVisible(run.task.scene is not None)
        self.pause.setText(tr("Resume") if run.phase is Phase.PAUSED else tr("Pause"))
        lines = []
        if run.display:
            lines = [
                tr(
                    "Screen: {hz:.0f} Hz. Late frames: {late}.",
                    hz=run.display.refresh_hz,
                    late=run.dropped_frames,
                ),
                *run.display.warnings,
            ]
        self._timing.setText("\n".join(lines))

    def _pause_or_resume(self) -> None:
        if self._visit.run and self._visit.run.phase is Phase.PAUSED:
            self._visit.resume()
        else:
            self._visit.pause()
