"""Watch a recording, or a stream that brings its own flashes, being spelled."""

from collections.abc import Callable, Sequence
from functools import partial

from PyQt6.QtWidgets import QSpinBox

from app.console.live import LiveFeed
from app.console.panels.averages import AveragesPanel
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import ProbabilityPanel, TextPanel
from app.console.steps.watch import WatchStep
from app.console.widgets import column, row
from app.errors import SessionError
from app.session import speller
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import Marker


class SpellerWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=5)
        self.letters = QSpinBox()
        self.letters.setRange(0, 999)
        self.letters.setValue(visit.settings.speller.calibration_letters)
        self.letters.setSpecialValueText(tr("None"))
        self.form.addRow(tr("Letters to calibrate on"), self.letters)
        self.text = TextPanel(visit)
        below = row(ProbabilityPanel(visit), AveragesPanel(feed))
        panels = column(self.text, below, TracesPanel(feed))
        panels.setStretch(1, 1)
        panels.setStretch(2, 1)
        self.assemble(
            tr(
                "Evoke calibrates on the first letters, then spells the rest as it would live. "
                "With none, it uses the open model, or else learns as it goes. "
                "With no file open, it follows the flashes of the connected stream."
            ),
            panels,
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        kinds = [marker.kind for marker in markers]
        if "flash" not in kinds:
            raise SessionError(tr("There are no flashes in this recording. Open a speller's."))
        cues = kinds.count("cue")
        self.letters.setValue(0 if speller.PARADIGM in self.visit.models else 2 * cues // 3)
        return tr("{count} cued letters", count=cues)

    def prepare(self) -> Callable[[], None]:
        return partial(speller.follow, self.visit, self.letters.value())
