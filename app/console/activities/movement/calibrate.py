"""Calibrate on cued slow and fast movements, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column
from app.notice import Notice
from app.protocols.flicker import TrialCount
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
        count = self.visit.state(TrialCount) or TrialCount(0, 0)
        number = min(count.done + 1, count.total)
        words = tr("Trial {number} of {total}", number=number, total=count.total)
        return words, count.done, count.total

    def length(self) -> str:
        return tr("Calibration takes about {minutes} min.", minutes=5)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        outcome = verdict(model)
        words = " ".join([outcome.text, *model.warnings])
        figures = f"AUC: {model.scores['auc']:.2f} ({', '.join(model.channels)})"
        return Notice(outcome.level, words), figures

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        """No setting chooses the method."""
        self.visit.calibrate(paths, movement.METHOD, reading=reading)
