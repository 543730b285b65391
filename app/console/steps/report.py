"""What the visit has stored, and its report."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QUrl
from PyQt6.QtGui import QDesktopServices
from PyQt6.QtWidgets import QListWidget

from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, Panel, column, label
from app.notice import Notice
from app.session.home import private_folder
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model


def open_on_desktop(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


class FilesPanel(Panel):
    period_s = 0.5

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._paths: list[Path] = []
        self._folder = label(role="quiet")
        self.names = QListWidget()
        super().__init__(tr("This session's files"), column(self._folder, self.names))

    def refresh(self) -> None:
        folder = self._visit.folder
        self._folder.setText(str(folder))
        paths = sorted(folder.glob("[!.]*"))
        if paths != self._paths:
            self._paths = paths
            self.names.clear()
            self.names.addItems(path.name for path in paths)


class ReportStep(Step):
    def __init__(self, visit: Visit, model: Callable[[], Model]) -> None:
        super().__init__(visit, tr("Report"))
        self.write = self.action(
            tr("Write the report"), lambda: visit.write_report(model()), "primary"
        )
        self.outcome = NoticeLabel()
        self.open = self.action(
            tr("Open the report"), lambda: open_on_desktop(visit.report or visit.folder)
        )
        folder = self.action(
            tr("Open the folder"), lambda: open_on_desktop(private_folder(visit.folder))
        )
        self.lay_out(
            tr("Every task was recorded as it ran. The report sums the session up in one file."),
            [self.write, self.outcome, self.open, folder],
            column(FilesPanel(visit)),
        )

    @property
    def done(self) -> bool:
        return self.visit.report is not None

    def refresh(self) -> None:
        super().refresh()
        self.write.setEnabled(not self.visit.busy)
        self.open.setVisible(self.done)
        self.outcome.tell(Notice("good", tr("The report is ready.")) if self.done else None)
