"""Guides the day 0, 2 and 10 protocol, and compares old and new calibrations over many people."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QListWidget, QListWidgetItem

from app.console.panels.comparisons import ComparisonsPanel
from app.console.steps.report import open_on_desktop
from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, column, group, label, row
from app.errors import SessionError
from app.notice import Notice
from app.session.home import home, unused_path
from app.session.profiles import list_profiles
from app.session.study import Move, next_move
from app.session.study_results import Study, run_study
from app.session.visit import Visit
from assets.translations import tr

_FOLDER = Qt.ItemDataRole.UserRole


class StudyStep(Step):
    def __init__(self, visit: Visit, paradigm: Callable[[], str]) -> None:
        super().__init__(visit, tr("Study"))
        self._paradigm = paradigm
        self.study: Study | None = None
        self.guidance = NoticeLabel()
        self.go_on = self.action("", self._go_on, "primary")
        self.people = QListWidget()
        self.people.setAccessibleName(tr("People to compare"))
        self.people.setMaximumHeight(170)
        self.compare = self.action(tr("Run the comparisons"), self._compare)
        self.open_page = self.action(tr("Open the page"), lambda: self._open(table=False))
        self.open_table = self.action(tr("Open the CSV"), lambda: self._open(table=True))
        self._files = group(row(self.open_page, self.open_table))
        self.results = ComparisonsPanel()
        self.lay_out(
            tr("Does an old calibration still work? Each person comes on days 0, 2 and 10."),
            [
                self.guidance,
                self.go_on,
                label(tr("People to compare"), "heading"),
                self.people,
                self.compare,
                self._files,
            ],
            column(self.results),
        )

    @property
    def done(self) -> bool:
        return self.study is not None

    def showEvent(self, event: QShowEvent | None) -> None:
        super().showEvent(event)
        self.visit.attempt(self._list_people)

    def refresh(self) -> None:
        super().refresh()
        move = self._move()
        self.guidance.tell(move.notice)
        self.go_on.setText(f"{tr('Calibrate') if move.calibrate else tr('Play')}  →")
        self.go_on.setVisible(move.calibrate or move.model is not None)
        self.go_on.setEnabled(not self.visit.busy)
        self.compare.setEnabled(not self.visit.busy and bool(self._folders(Qt.CheckState.Checked)))
        self._files.setVisible(self.done)

    def _move(self) -> Move:
        if self.visit.profile is None:
            return Move(Notice("info", tr("Open a profile to be guided through the three days.")))
        try:
            return next_move(self.visit.profile, self._paradigm(), date.today())
        except SessionError as error:
            return Move(Notice("problem", str(error)))

    def _go_on(self) -> None:
        if model := self._move().model:
            self.visit.open_model(model)
        self.leads_to.emit("use" if model else "calibrate")

    def _list_people(self) -> None:
        left_out = self._folders(Qt.CheckState.Unchecked)
        profiles, problems = list_profiles()
        self.people.clear()
        for profile in sorted(profiles, key=lambda profile: profile.code.casefold()):
            item = QListWidgetItem(profile.code, self.people)
            item.setData(_FOLDER, profile.folder)
            chosen = profile.folder not in left_out
            item.setCheckState(Qt.CheckState.Checked if chosen else Qt.CheckState.Unchecked)
        if problems:
            self.visit.notice = Notice("warning", " ".join(problems))

    def _folders(self, state: Qt.CheckState) -> list[Path]:
        items = map(self.people.item, range(self.people.count()))
        return [item.data(_FOLDER) for item in items if item and item.checkState() == state]

    def _compare(self) -> None:
        def compared(study: Study) -> None:
            self.study = study
            self.results.present(study)

        output = unused_path(home() / "studies", "study")
        work = partial(run_study, self._folders(Qt.CheckState.Checked), self._paradigm(), output)
        self.visit.in_worker(tr("Comparing…"), work, compared)

    def _open(self, *, table: bool) -> None:
        if self.study:
            open_on_desktop(self.study.table if table else self.study.page)
