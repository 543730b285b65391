"""The console: one window that leads from step to step."""

from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QGuiApplication, QKeySequence, QShortcut
from PyQt6.QtWidgets import QMessageBox, QProgressBar, QStackedWidget, QWidget

from app.console.activities import Activity, activities
from app.console.live import LiveFeed
from app.console.steps.connect import ConnectStep
from app.console.steps.report import ReportStep
from app.console.steps.step import Step
from app.console.theme import DARK, LIGHT, apply_theme
from app.console.widgets import NoticeLabel, button, choice, column, group, label, row
from app.notice import Notice
from app.session.run import Run
from app.session.settings import save_settings
from app.session.visit import Visit
from assets.translations import tr

_REFRESH_MS = 33
_PATH = ("connect", "calibrate", "use", "report")


class Console(QWidget):
    """A thin view over a `Visit`. Settings are saved to `settings_path` as they change."""

    def __init__(self, visit: Visit, settings_path: Path | None = None) -> None:
        hints = QGuiApplication.styleHints()
        apply_theme(DARK if hints and hints.colorScheme() == Qt.ColorScheme.Dark else LIGHT)
        super().__init__()
        self.setWindowTitle("Evoke")
        self.resize(1280, 690)
        self.visit = visit
        self.feed = LiveFeed()
        self._settings_path, self._saved = settings_path, visit.settings
        self._run: Run | None = None
        self._activities = activities()
        self.activity = choice(
            tr("Activity"), [(own.title, key) for key, own in self._activities.items()]
        )
        self._pages = QStackedWidget()
        self._key = "connect"
        self.steps: dict[str, Step] = {}
        self._put("connect", ConnectStep(visit, self.feed))
        self._put("report", ReportStep(visit, lambda: self._chosen.model(visit)))
        self.tabs = {key: button("", partial(self.go_to, key), "step") for key in _PATH}
        for number, tab in enumerate(self.tabs.values(), 1):
            tab.setCheckable(True)
            QShortcut(QKeySequence(f"Ctrl+{number}"), self).activated.connect(tab.click)
        QShortcut(QKeySequence("Esc"), self).activated.connect(visit.blank)

        self.notice = NoticeLabel()
        self._status = label(role="quiet", wrap=False)
        self._job_title = label(role="heading", wrap=False)
        self._job_progress = QProgressBar()
        self._job_progress.setTextVisible(False)
        self.cancel = button(tr("Cancel"), visit.cancel)
        self._job = group(row(self._job_title, self._job_progress, self.cancel))
        top = row(*self.tabs.values(), None, self._status, self.activity)
        layout = column(top, self.notice, self._pages, self._job)
        layout.setContentsMargins(12, 8, 12, 12)
        layout.setStretch(2, 1)
        self.setLayout(layout)

        self._change_activity()
        self.activity.currentIndexChanged.connect(self._change_activity)
        self._timer = QTimer(self)
        self._timer.timeout.connect(lambda: visit.attempt(self.refresh))
        self._timer.start(_REFRESH_MS)

    def go_to(self, key: str) -> None:
        self._key = key
        self._pages.setCurrentWidget(self.steps[key])
        for name, tab in self.tabs.items():
            tab.setChecked(name == key)
        self._show()

    def refresh(self) -> None:
        visit = self.visit
        visit.poll()
        if visit.run is not self._run:
            self._run = visit.run
            if self.feed.signal and visit.run and visit.run.task.calibrating:
                self.feed.signal.restart_averages()
        self.feed.update(visit.acquisition)
        self._show()
        if self._settings_path and visit.settings != self._saved:
            self._saved = visit.settings
            save_settings(visit.settings, self._settings_path)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event and self.visit.running:
            question = tr("A task is running. Stop it and quit? What was recorded is kept.")
            if QMessageBox.question(self, "Evoke", question) != QMessageBox.StandardButton.Yes:
                event.ignore()
                return
        self._timer.stop()

    @property
    def _chosen(self) -> Activity:
        return self._activities[self.activity.currentData()]

    def _change_activity(self) -> None:
        for key, build in self._chosen.steps.items():
            self._put(key, build(self.visit, self.feed))
        self.go_to(self._key)

    def _put(self, key: str, step: Step) -> None:
        if old := self.steps.get(key):
            self._pages.removeWidget(old)
            old.deleteLater()
        self.steps[key] = step
        step.leads_to.connect(self.go_to)
        self._pages.addWidget(step)

    def choose(self, paradigm: str) -> None:
        self.activity.setCurrentIndex(self.activity.findData(paradigm))

    def _show(self) -> None:
        visit, current = self.visit, self._pages.currentWidget()
        for number, (key, tab) in enumerate(self.tabs.items(), 1):
            step = self.steps[key]
            tab.setText(f"{'✓' if step.done else number}  {step.title}")
            tab.setEnabled(not visit.running or step is current)
        self.activity.setEnabled(not visit.busy)
        self.notice.tell(self._urgent() or visit.notice)
        self._status.setText(self._connection())
        self._job.setVisible(visit.job is not None)
        if job := visit.job:
            self._job_title.setText(job.title)
            self._job_progress.setMaximum(100 if job.share else 0)
            self._job_progress.setValue(round(100 * job.share))
        if isinstance(current, Step):
            current.refresh()

    def _urgent(self) -> Notice | None:
        visit = self.visit
        if visit.running and visit.run and visit.run.problem:
            return Notice("warning", visit.run.problem)
        status = visit.acquisition.status if visit.acquisition else None
        if status and (problem := status.recorder_problem or status.source_problem):
            return Notice("problem", problem)
        if status and status.signal_lost and not status.exhausted:
            return Notice(
                "warning", tr("No signal is coming in. Check the amplifier and its link.")
            )
        return None

    def _connection(self) -> str:
        acquisition = self.visit.acquisition
        if not acquisition:
            return tr("Not connected")
        name = acquisition.info.name[:40]
        return tr("● Recording  ·  {name}", name=name) if self.visit.running else name
