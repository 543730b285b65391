"""The researcher's workbench: browse recordings, analyse them, and compare pipelines."""

from pathlib import Path

from PyQt6.QtWidgets import QListWidget, QTabWidget

from app.console.files import ask_for_recordings
from app.console.steps.step import Step
from app.console.widgets import column, group, label
from app.console.workbench.analyses import AnalysesPage
from app.console.workbench.browser import Browser
from app.console.workbench.pipelines import PipelinesPage
from app.errors import SessionError
from app.session.marks import load_marks
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions, read_recording
from processing.recording import Recording


class WorkbenchStep(Step):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, tr("Workbench"))
        self._opened: list[tuple[Path, Recording]] = []
        self._files = QListWidget()
        self._files.setAccessibleName(tr("Open recordings"))
        self._facts = label(role="quiet")
        self.browser = Browser(visit)
        self.analyses = AnalysesPage(visit, self._recordings)
        self.pipelines = PipelinesPage(
            visit, self._recordings, lambda: [own[0] for own in self._opened]
        )
        self.tabs = QTabWidget()
        pages = (
            (self.browser, tr("Traces")),
            (self.analyses, tr("Analyses")),
            (self.pipelines, tr("Pipelines")),
        )
        for page, title in pages:
            page.setContentsMargins(8, 8, 8, 8)
            self.tabs.addTab(page, title)
        opening = self.action(
            tr("Open recordings…"), lambda: ask_for_recordings(self, visit, self._read), "primary"
        )
        self._controls = group(column(opening, self._files, self._facts))
        self.lay_out(
            tr("Analyses use all the open recordings, less what is marked as bad in each."),
            [self._controls],
            column(self.tabs),
        )
        self._files.currentRowChanged.connect(lambda: visit.attempt(self._browse))

    def refresh(self) -> None:
        self._controls.setEnabled(not self.visit.busy)
        self.tabs.setEnabled(bool(self._opened))

    def _recordings(self) -> list[Recording]:
        if not self._opened:
            raise SessionError(tr("Open a recording first."))
        return [load_marks(path).applied_to(recording) for path, recording in self._opened]

    def _read(self, paths: list[Path], reading: ReadOptions) -> None:
        self.pipelines.reading = reading
        self.visit.in_background(
            tr("Reading…"),
            lambda: [(path, read_recording(path, reading)) for path in paths],
            self._take,
        )

    def _take(self, opened: list[tuple[Path, Recording]]) -> None:
        self._files.clear()
        self._opened = opened
        self._files.addItems(path.name for path, _ in opened)
        self._files.setCurrentRow(0)
        self.analyses.offer(opened[0][1].info.eeg_channels)

    def _browse(self) -> None:
        if self._files.currentRow() < 0:
            return
        path, recording = self._opened[self._files.currentRow()]
        self.browser.show_recording(path, recording)
        facts = tr(
            "{count} EEG channels at {hz:g} Hz, {seconds:.0f} s, {markers} markers.",
            count=len(recording.info.eeg_channels),
            hz=recording.info.rate_hz,
            seconds=recording.duration_s,
            markers=len(recording.markers),
        )
        self._facts.setText(" ".join([facts, *recording.warnings]))
