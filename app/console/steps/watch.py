"""Watch a recording, or a stream that brings its own flashes, being spelled."""

from pathlib import Path

from PyQt6.QtWidgets import QFormLayout, QSpinBox

from app.console.live import LiveFeed
from app.console.panels.averages import AveragesPanel
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import ProbabilityPanel, TextPanel
from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import choice, column, group, label, row
from app.errors import SessionError
from app.session import speller
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import read_recording
from hardware.sources.replay import ReplaySource
from processing.recording import Recording


class WatchStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Watch a recording"))
        self._recordings: list[Recording] = []
        self._opened = label()
        self.open = self.action(tr("Open recordings…"), self._open)
        self.open_model = self.action(tr("Open a model…"), self.ask_for_model)
        self.letters = QSpinBox()
        self.letters.setRange(0, 999)
        self.letters.setValue(visit.settings.speller.calibration_letters)
        self.letters.setSpecialValueText(tr("None: use the model"))
        speeds = [(f"{speed}×", speed) for speed in (1, 2, 5, 10, 20)]
        self.speed = choice(tr("Speed"), speeds, 5)
        form = QFormLayout()
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        form.addRow(tr("Letters to calibrate on"), self.letters)
        form.addRow(tr("Speed"), self.speed)
        self.start = self.action(tr("Play"), self._start, "primary")
        self.controls = RunControls(visit)
        self._idle = group(column(row(self.open, self.open_model), self._opened, form, self.start))
        self.text = TextPanel(visit)
        below = row(ProbabilityPanel(visit), AveragesPanel(feed))
        panels = column(self.text, below, TracesPanel(feed))
        panels.setStretch(1, 1)
        panels.setStretch(2, 1)
        self.lay_out(
            tr(
                "Evoke calibrates on the first letters, then spells the rest as it would live. "
                "With no file open, it follows the flashes of the connected stream."
            ),
            [self.controls, self._idle],
            panels,
        )

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        decoding = bool(visit.run and visit.run.task.decoder)
        self.controls.refresh(tr("Spelling") if decoding else tr("Collecting calibration letters"))
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        self.speed.setEnabled(bool(self._recordings))

    def _open(self) -> None:
        if paths := self.ask_for_recordings():
            self.visit.in_background(
                tr("Reading…"),
                lambda: [read_recording(path) for path in paths],
                lambda recordings: self._take(paths, recordings),
            )

    def _take(self, paths: list[Path], recordings: list[Recording]) -> None:
        kinds = [marker.kind for recording in recordings for marker in recording.markers]
        if "flash" not in kinds:
            raise SessionError(tr("There are no flashes in this recording. Open a speller's."))
        self._recordings, cues = recordings, kinds.count("cue")
        self.letters.setValue(0 if speller.PARADIGM in self.visit.models else 2 * cues // 3)
        names = ", ".join(path.name for path in paths)
        self._opened.setText(tr("{names}: {count} cued letters.", names=names, count=cues))

    def _start(self) -> None:
        visit, letters, speed = self.visit, self.letters.value(), self.speed.currentData()
        if not letters:
            visit.model(speller.PARADIGM)
        if self._recordings:
            visit.connect(
                lambda: ReplaySource(self._recordings, visit.rig.clock, speed),
                lambda: speller.follow(visit, letters),
            )
        elif visit.acquisition:
            speller.follow(visit, letters)
        else:
            raise SessionError(tr("Open a recording, or connect to a stream, first."))
