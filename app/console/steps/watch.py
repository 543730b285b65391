"""What watching a recording looks like in every activity."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtWidgets import QFormLayout, QLayout

from app.console.files import ask_for_model, ask_for_recordings
from app.console.run_controls import RunControls
from app.console.steps.step import Step
from app.console.widgets import choice, column, group, label, row
from app.errors import SessionError
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions, read_recording
from hardware.sources.replay import ReplaySource
from processing.markers import Marker
from processing.recording import Recording


class WatchStep(Step):
    """Plays files through the live path, or follows the connected stream if none is open."""

    def __init__(self, visit: Visit, speed: int) -> None:
        super().__init__(visit, tr("Watch a recording"))
        self._recordings: list[Recording] = []
        self._opened = label()
        self.speed = choice(tr("Speed"), [(f"{own}×", own) for own in (1, 2, 5, 10, 20)], speed)
        self.form = QFormLayout()
        self.form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.form.addRow(tr("Speed"), self.speed)
        self._controls = RunControls(visit)
        opening = row(
            self.action(
                tr("Open recordings…"), lambda: ask_for_recordings(self, visit, self._read)
            ),
            self.action(tr("Open a model…"), lambda: ask_for_model(self, visit)),
        )
        start = self.action(tr("Start playback"), self._start, "primary")
        self._idle = group(column(opening, self._opened, self.form, start))

    def consider(self, markers: Sequence[Marker]) -> str:
        """Say what newly opened recordings hold, or refuse them."""
        raise NotImplementedError

    def prepare(self) -> Callable[[], None]:
        """What to do once the signal flows."""
        raise NotImplementedError

    def assemble(self, advice: str, panels: QLayout) -> None:
        self.lay_out(advice, [self._controls, self._idle], panels)

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        calibrating = bool(visit.run and visit.run.task.calibrating)
        self._controls.refresh(
            tr("Collecting data to calibrate on") if calibrating else tr("Decoding")
        )
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        self.speed.setEnabled(bool(self._recordings))

    def _read(self, paths: list[Path], reading: ReadOptions) -> None:
        self.visit.in_background(
            tr("Reading…"),
            lambda: [read_recording(path, reading) for path in paths],
            lambda recordings: self._take(paths, recordings),
        )

    def _take(self, paths: list[Path], recordings: list[Recording]) -> None:
        contents = self.consider([marker for own in recordings for marker in own.markers])
        self._recordings = recordings
        self._opened.setText(f"{', '.join(path.name for path in paths)}\n{contents}")

    def _start(self) -> None:
        visit, speed, follow = self.visit, self.speed.currentData(), self.prepare()
        if self._recordings:
            visit.connect(lambda: ReplaySource(self._recordings, visit.rig.clock, speed), follow)
        elif visit.acquisition:
            follow()
        else:
            raise SessionError(tr("Open a recording, or connect to a stream, first."))
