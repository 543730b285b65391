"""What the visit has stored, its report, and export to other formats."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QListWidget

from app.console.files import open_on_desktop
from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, Panel, choice, column, group, label, row, set_role
from app.errors import SessionError
from app.notice import Notice
from app.session.home import private_folder
from app.session.jobs import export_files
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model

_EXPORTS = (
    ("EDF+", ".edf"),
    ("FIF", "_raw.fif"),
    ("BrainVision", ".vhdr"),
    ("CSV", ".csv"),
    ("BIDS", ""),
)


def _described(path: Path) -> str:
    kinds = {
        ".xdf": tr("Recording"),
        ".model": tr("Model"),
        ".txt": tr("Text"),
        ".html": tr("Report"),
        ".pdf": tr("Report"),
    }
    return f"{kinds[path.suffix]}  ·  {path.name}" if path.suffix in kinds else path.name


class FilesPanel(Panel):
    period_s = 0.5

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._paths: list[Path] | None = None
        self._folder = label(role="quiet")
        self._folder.setMinimumWidth(100)
        self._names = QListWidget()
        self._names.setSpacing(3)
        self._names.setAccessibleName(tr("This session's files"))
        super().__init__(tr("This session's files"), column(self._folder, self._names))

    def refresh(self) -> None:
        folder = self._visit.folder
        self._folder.setText(tr("Folder: {name}", name=folder.name))
        self._folder.setToolTip(str(folder))
        paths = sorted(folder.glob("[!.]*"))
        if paths != self._paths:
            self._paths = paths
            self._names.clear()
            self._names.addItems(
                [*map(_described, paths)] or [tr("Nothing has been recorded in this session yet.")]
            )


class ReportStep(Step):
    def __init__(self, visit: Visit, model: Callable[[], Model]) -> None:
        super().__init__(visit, tr("Report"))
        self._recordings_reported = len(visit.recordings)
        kind = choice(tr("Format"), [(tr("Web page"), ".html"), ("PDF", ".pdf")])
        self._write = self.action(
            tr("Write the report"),
            lambda: self._write_report(model(), kind.currentData()),
            "primary",
        )
        self._outcome = NoticeLabel()
        self._open = self.action(
            tr("Open the report"), lambda: open_on_desktop(visit.report or visit.folder), "primary"
        )
        folder = self.action(
            tr("Open the folder"), lambda: open_on_desktop(private_folder(visit.folder))
        )
        self.export_format = choice(tr("Export format"), _EXPORTS)
        export = row(self.export_format, self.action(tr("Export the recordings…"), self._export))
        self._controls = group(column(kind, self._write, self._outcome, self._open, folder, export))
        self.lay_out(
            tr("Every task was recorded as it ran. The report sums the session up in one file."),
            [self._controls],
            column(FilesPanel(visit)),
        )

    @property
    def done(self) -> bool:
        """A task that comes after the report makes it out of date."""
        visit = self.visit
        return visit.report is not None and len(visit.recordings) == self._recordings_reported

    def refresh(self) -> None:
        super().refresh()
        self._controls.setEnabled(not self.visit.busy)
        self._open.setVisible(self.done)
        set_role(self._write, "" if self.done else "primary")
        self._outcome.tell(Notice("good", tr("The report is ready.")) if self.done else None)

    def _write_report(self, model: Model, suffix: str) -> None:
        self.visit.write_report(model, suffix)
        self.visit.report, self._recordings_reported = None, len(self.visit.recordings)

    def _export(self) -> None:
        visit = self.visit
        if not visit.recordings:
            raise SessionError(tr("Nothing has been recorded in this session yet."))
        if name := QFileDialog.getExistingDirectory(self, tr("Export the recordings")):
            subject = visit.profile.code if visit.profile else "guest"
            suffix = self.export_format.currentData()
            work = partial(export_files, tuple(visit.recordings), Path(name), suffix, subject)
            visit.in_worker(tr("Exporting…"), work, partial(self._exported, name))

    def _exported(self, folder: str, warnings: list[str]) -> None:
        words = " ".join([tr("Exported to {path}.", path=folder), *warnings])
        self.visit.notice = Notice("warning" if warnings else "good", words)
