"""The console: one window that leads from step to step."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QLocale, Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PyQt6.QtWidgets import QMainWindow, QProgressBar, QStackedWidget, QWidget

from app.activities import ACTIVITIES
from app.console.electrode_watch import ElectrodeWatch
from app.console.live import LiveFeed
from app.console.status import electrode_notice, foremost_notice, status_line
from app.console.steps.makers import step_makers
from app.console.steps.step import Step
from app.console.theme import apply_appearance
from app.console.widgets import NoticeLabel, button, choice, column, confirmed, group, label, row
from app.session.run import Run
from app.session.settings import load_settings, save_settings
from app.session.visit import Visit
from assets.translations import language, tr

_REFRESH_MS = 32
_TICKS_TO_A_REFRESH = 3
"""Panels move at every tick; words and buttons, unless the visit moves on, less often."""
_PATH = ("person", "connect", "signal", "calibrate", "use", "report")


class Console(QMainWindow):
    """A thin view over a `Visit`. `settings_path` keeps the settings that are not a profile's."""

    def __init__(self, visit: Visit, settings_path: Path | None = None) -> None:
        super().__init__()
        self.setWindowTitle("Evoke")
        self.resize(1280, 690)
        self.visit = visit
        self.feed = LiveFeed()
        self._electrodes = ElectrodeWatch()
        self._settings_path, self._saved = settings_path, visit.settings
        self._run: Run | None = None
        self._ticks = 0
        self._key, self._paradigm = "person", next(iter(ACTIVITIES))
        for number, key in enumerate(_PATH, 1):
            shortcut = QShortcut(QKeySequence(f"Ctrl+{number}"), self)
            shortcut.activated.connect(lambda key=key: self.tabs[key].click())
        QShortcut(QKeySequence("Esc"), self).activated.connect(visit.blank)
        self._build()
        self._timer = QTimer(self)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(lambda: visit.attempt(self._tick))
        self._timer.start(_REFRESH_MS)

    def step(self, key: str) -> Step:
        """Steps are built when first needed, so that the console opens quickly."""
        if key not in self._steps:
            step = self._steps[key] = self._makers[key]()
            step.leads_to.connect(lambda key: self.visit.attempt(partial(self.go_to, key)))
            self._pages.addWidget(step)
        return self._steps[key]

    def go_to(self, key: str) -> None:
        if key == "opened":
            self._pick_up()
            return
        self._key = key
        self._pages.setCurrentWidget(self.step(key))
        for name, tab in self.tabs.items():
            tab.setChecked(name == key)
        self._show()

    def choose(self, paradigm: str) -> None:
        if paradigm in ACTIVITIES:
            self._paradigm = paradigm
        self._build()
        if self.visit.profile:
            self.visit.profile.update(activity=self._paradigm)

    def refresh(self) -> None:
        self._follow()
        self._show()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        question = tr("A task is running. Stop it and quit? What was recorded is kept.")
        if event and self.visit.running and not confirmed(self, question):
            event.ignore()
        else:
            self._timer.stop()

    @property
    def _calibrated(self) -> bool:
        return ACTIVITIES[self._paradigm].kind in self.visit.models

    def _tick(self) -> None:
        self._follow()
        self._ticks += 1
        if self.isMinimized():
            return
        if self._ticks >= _TICKS_TO_A_REFRESH or self.visit.busy != self._shown_busy:
            self._show()
        else:
            self.step(self._key).refresh_panels()

    def _follow(self) -> None:
        """What must go on even when nobody is looking."""
        visit = self.visit
        visit.poll()
        if visit.run is not self._run:
            self._run = visit.run
            if self.feed.signal and visit.run and visit.run.task.calibrating:
                self.feed.signal.restart_averages()
        self.feed.update(visit.acquisition)
        on_scalp = ACTIVITIES[self._paradigm].cap != "ecog"
        self._electrodes.update(self.feed.signal if on_scalp else None)
        if visit.settings.console != self._appearance:
            self._build()
        if self._settings_path and visit.settings != self._saved:
            self._saved = settings = visit.settings
            if visit.profile:
                settings = replace(load_settings(self._settings_path), console=settings.console)
            save_settings(settings, self._settings_path)

    def _turn_to(self, key: str) -> None:
        """The operator has seen the notice, and it was about the step that they leave."""
        if key != self._key:
            self.visit.notice = None
        self.go_to(key)

    def _switch_to(self, paradigm: str) -> None:
        """The simulated subject changes caps by itself."""
        visit, source, cap = self.visit, self.visit.settings.source, ACTIVITIES[paradigm].cap
        self.choose(paradigm)
        if source.kind == "simulator" and source.name != cap and visit.simulated:
            visit.connect_to(replace(source, name=cap))

    def _pick_up(self) -> None:
        """Someone has come: reconnect as last time, and skip what they have no need to do."""
        visit = self.visit
        self._key = "connect"
        self.choose(visit.profile.record.activity if visit.profile else self._paradigm)
        if visit.profile and visit.profile.history and visit.settings.source.kind:
            ready = partial(self.go_to, "use" if self._calibrated else "signal")
            if visit.acquisition:
                ready()
            else:
                visit.connect_to(visit.settings.source, ready)

    def _build(self) -> None:
        """Widgets take their words, colours and values when made, so a change makes them anew."""
        visit, feed, spoken = self.visit, self.feed, language()
        self._appearance = visit.settings.console
        self._next_action: QWidget | None = None
        apply_appearance(self._appearance)
        self.setLocale(QLocale())
        if language() != spoken:
            visit.session.restart_children()
        activity = ACTIVITIES[self._paradigm]
        self._makers = step_makers(activity, visit, feed)
        self._steps: dict[str, Step] = {}
        self._pages = QStackedWidget()
        self._titles = {
            "person": tr("Person"),
            "connect": tr("Connect"),
            "signal": tr("Signal"),
            "calibrate": tr("Calibrate"),
            "use": activity.verb(),
            "report": tr("Report"),
        }
        self.tabs = {key: button("", partial(self._turn_to, key), "step") for key in _PATH}
        for tab in self.tabs.values():
            tab.setCheckable(True)
        titles = [(own.title(), key) for key, own in ACTIVITIES.items()]
        self._activity = choice(tr("Activity"), titles, self._paradigm)
        self._activity.activated.connect(
            lambda: visit.attempt(partial(self._switch_to, self._activity.currentData()))
        )
        self.notice = NoticeLabel()
        self._status = label(role="quiet", wrap=False)
        self._status.setMinimumWidth(40)
        self._job_title = label(role="heading", wrap=False)
        self._job_progress = QProgressBar()
        self._job_progress.setTextVisible(False)
        cancel = button(tr("Cancel"), visit.cancel)
        self._job = group(row(self._job_title, self._job_progress, cancel))
        top = row(*self.tabs.values(), None, self._status, self._activity)
        layout = column(top, self.notice, self._pages, self._job)
        layout.setContentsMargins(12, 8, 12, 12)
        layout.setStretch(2, 1)
        if old := self.centralWidget():
            old.hide()
        contents = group(layout)
        self.setCentralWidget(contents)
        contents.show()
        self.go_to(self._key)

    def _show(self) -> None:
        visit = self.visit
        self._ticks, self._shown_busy = 0, visit.busy
        known = {"connect": bool(visit.acquisition), "calibrate": self._calibrated}
        known |= {"person": bool(visit.profile)} | {k: s.done for k, s in self._steps.items()}
        failing = self._electrodes.failing if self._key in ("calibrate", "use") else {}
        if failing:
            known["signal"] = False
        for number, (key, tab) in enumerate(self.tabs.items(), 1):
            tab.setText(f"{'✓' if known.get(key) else number}  {self._titles[key]}")
            tab.setEnabled(not visit.running or key == self._key)
        self._activity.setEnabled(not visit.busy)
        self.notice.tell(foremost_notice(visit) or electrode_notice(failing))
        self._status.setText(status_line(visit))
        self._job.setVisible(visit.job is not None)
        if job := visit.job:
            self._job_title.setText(job.title)
            self._job_progress.setMaximum(100 if job.share else 0)
            self._job_progress.setValue(round(100 * job.share))
        step = self.step(self._key)
        step.refresh()
        if (action := step.next_action()) is not self._next_action:
            self._next_action = action
            if action:
                action.setFocus()
