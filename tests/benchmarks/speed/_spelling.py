"""The real console spelling from an LSL amplifier, with its worker and the subject's window."""

import os
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6 import sip
from PyQt6.QtCore import QEventLoop, QTimer
from PyQt6.QtWidgets import QApplication

from app.console.panels.traces import TracesPanel
from app.console.window import Console
from app.protocols.speller import Spelling
from app.protocols.writing import Writing
from app.session import speller
from app.session.child import Child
from app.session.rig import live_rig
from app.session.run import Phase, Task
from app.session.settings import Settings, SourceSettings
from app.session.visit import Visit
from processing.p300.decoder import SpellerDecoder
from tests.benchmarks.screen import virtual_screen
from tests.benchmarks.speed._amplifier import amplifier, write_calibration
from tests.benchmarks.speed._subject import EveryFrame, Paced, run_paced_window


@contextmanager
def clinic():
    """A calibrated `Clinic`, not yet connected."""
    with virtual_screen() as variables, amplifier() as stream, tempfile.TemporaryDirectory() as own:
        if variables:  # Software OpenGL spends most of a frame on a graphics card's work.
            os.environ.update(variables, QT_XCB_GL_INTEGRATION="none")
            os.environ["QT_LOGGING_RULES"] = "default.warning=false"
        application = QApplication(["evoke"])
        rig = replace(
            live_rig(), open_display=lambda own, wake: Child(run_paced_window, own, wake=wake)
        )
        visit = Visit(rig, Path(own), Settings())
        try:
            yield Clinic(visit, *stream)
        finally:
            visit.close()
            application.closeAllWindows()
            sip.delete(application)  # While its X server is still there.


class Clinic:
    def __init__(self, visit, stream, packet):
        self.visit, self.stream, self.packet = visit, stream, packet
        self.calibration = visit.folder / "calibration.xdf"
        write_calibration(self.calibration)
        self.console = Console(visit)
        visit.calibrate([self.calibration], "default")
        self.run_until(lambda: not visit.busy)

    @contextmanager
    def connected(self):
        """The console is on screen, at the step that shows the text, the odds and the traces."""
        self.visit.connect_to(SourceSettings("lsl", self.stream))
        self.run_until(lambda: not self.visit.busy)
        self.console.go_to("use")
        self.console.show()
        assert self.console.step("use").findChild(TracesPanel).isVisible()
        yield self.visit.acquisition
        self.console.hide()
        self.visit.disconnect()

    @contextmanager
    def spelling(self, rate_hz, protocol=Spelling, **changes):
        """Yields at the start of the first selection."""
        visit, begun = self.visit, []
        settings = replace(visit.settings.speller, **changes)
        visit.settings = replace(visit.settings, display=Paced(rate_hz=rate_hz))
        task = Task(
            "free",
            protocol(settings, Writing(), np.random.default_rng(0)),
            partial(EveryFrame, visit.settings.matrix),
            partial(SpellerDecoder, visit.model(speller.PARADIGM), stopping=settings.stopping),
            speller.about(visit),
        )
        unsubscribe = visit.acquisition.subscribe(
            lambda chunk: begun.extend(own for own in chunk.markers if own.kind == "select")
        )
        visit.start(task)
        self.run_until(lambda: begun or visit.run.problem)
        assert begun, visit.run.problem
        unsubscribe()
        yield visit.run
        assert visit.run.phase is Phase.RUNNING, visit.run.problem
        visit.stop()
        self.run_until(lambda: not visit.busy)

    def run_for(self, seconds):
        loop = QEventLoop()
        QTimer.singleShot(round(1000 * seconds), loop.quit)
        loop.exec()

    def run_until(self, reached):
        deadline_s = time.monotonic() + 60
        while not reached():
            assert time.monotonic() < deadline_s, self.visit.notice
            self.run_for(0.05)
        assert not self.visit.notice or self.visit.notice.level != "problem", self.visit.notice
