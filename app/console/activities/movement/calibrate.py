"""Calibrate on cued slow and fast movements, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from app.console.activities.progress import calibration_progress
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column
from app.notice import Notice
from app.report.movement_words import verdict
from app.session import movement
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions
from processing.model_file import Model


class MovementCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, movement.PARADIGM, "", tr("Move"))
        self.assemble(
            tr(
                "The screen names a speed. When its disc turns green, the subject bends the right "
                "arm at that speed, or imagines it. The cap needs C3 or Cz."
            ),
            [Fold(tr("The subject's screen"), screen_form(visit))],
            column(TracesPanel(feed)),
        )

    def start(self, top_up: Sequence[Path]) -> None:
        movement.calibrate(self.visit, np.random.default_rng(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        movement.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        return calibration_progress(self.visit)

    def length(self) -> str:
        return tr("Calibration takes about {minutes} min.", minutes=5)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        outcome = verdict(model)
        words = " ".join([outcome.text, *model.warnings])
        figure = tr("Cross-validated AUC: {auc:.2f}", auc=model.scores["auc"])
        return Notice(outcome.level, words), f"{figure} ({', '.join(model.channels)})"

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        """No setting chooses the method."""
        self.visit.calibrate(paths, movement.METHOD, reading=reading)
