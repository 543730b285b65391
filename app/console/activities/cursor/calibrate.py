"""Screen for the electrode and the band that the person modulates best."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from app.console.activities.progress import calibration_progress
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column
from app.notice import Notice
from app.protocols.cursor.schedule import trial_s
from app.protocols.cursor.tasks import SCREENING_FLIGHT_S
from app.report.verdicts import cursor_verdict
from app.session import cursor
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions
from processing.model_file import Model


class CursorCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, cursor.PARADIGM, "", tr("Play"))
        self.assemble(
            tr(
                "This is optional. The subject relaxes, or imagines moving both hands, and Evoke "
                "finds the electrode and the band that change most. The cap needs C3 or C4."
            ),
            [
                self.action(tr("Play without calibration"), self._skip_calibration),
                Fold(tr("The subject's screen"), screen_form(visit)),
            ],
            column(TracesPanel(feed)),
        )

    def start(self, top_up: Sequence[Path]) -> None:
        cursor.calibrate(self.visit, np.random.default_rng(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        cursor.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        return calibration_progress(self.visit)

    def length(self) -> str:
        minutes = round(cursor.SCREENING_TRIALS * trial_s(SCREENING_FLIGHT_S) / 60)
        return tr("Calibration takes about {minutes} min.", minutes=minutes)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        auc = model.scores.get("auc")
        figures = [] if auc is None else [tr("Cross-validated AUC: {auc:.2f}", auc=auc)]
        return cursor_verdict(model), "\n".join([*figures, *model.warnings])

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        """No setting chooses the method."""
        self.visit.calibrate(paths, "default", reading=reading)
