"""Calibrate on cued imagined movements, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from PyQt6.QtWidgets import QWidget

from app.console.activities.progress import calibration_progress, trial_progress
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column, label
from app.notice import Notice
from app.protocols.imagery.cued import SETTLE_S
from app.protocols.imagery.schedule import WAIT_S
from app.report.imagery_words import verdict
from app.session import imagery
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions
from processing.model_file import Model
from stimuli.imagery.commands import CLASSES, class_name, in_order

__all__ = ["ImageryCalibrateStep", "trial_progress"]


class ImageryCalibrateStep(CalibrateStep):
    """With `classes`, the operator has no choice of them."""

    def __init__(
        self,
        visit: Visit,
        feed: LiveFeed,
        classes: Sequence[str] | None = None,
        window_s: float | None = None,
        next_text: str = "",
        advice: str = "",
    ) -> None:
        super().__init__(visit, imagery.PARADIGM, "imagery.method", next_text or tr("Train"))
        self._classes, self._window_s = classes, window_s
        form = SettingsForm(visit)
        form.number(tr("Trials of each"), "imagery.trials_per_class")
        form.number(tr("Each lasts"), "imagery.trial_s", "s", 1, step=0.5)
        form.choice(tr("Decoder"), "imagery.method", [(tr("Default"), "default"), ("csp", "csp")])
        usual = tr(
            "The subject imagines the feeling of the movement that is shown, and keeps still. "
            "The cap needs C3, Cz and C4."
        )
        self.assemble(
            advice or usual,
            [
                *([] if classes else _class_choice(visit)),
                Fold(tr("Trials and decoder"), form),
                Fold(tr("The subject's screen"), screen_form(visit)),
            ],
            column(TracesPanel(feed)),
        )

    def start(self, top_up: Sequence[Path]) -> None:
        rng = np.random.default_rng()
        imagery.calibrate(self.visit, rng, self._classes, top_up, self._window_s)

    def check(self, then: Callable[[Check], None]) -> None:
        imagery.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        return calibration_progress(self.visit)

    def length(self) -> str:
        settings = self.visit.settings.imagery
        count = len(self._classes or settings.classes)
        if count < 2:
            return tr("Choose at least two things to imagine.")
        trial_s = sum(WAIT_S) / 2 + settings.trial_s + SETTLE_S
        minutes = round(count * settings.trials_per_class * trial_s / 60)
        return tr("Calibration takes about {minutes} min.", minutes=minutes)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        outcome = verdict(model)
        words = " ".join(dict.fromkeys([outcome.text, *model.warnings]))
        names = ", ".join(map(class_name, in_order(model.settings["classes"])))
        figure = tr("Cross-validated AUC: {auc:.2f}", auc=model.scores["auc"])
        return Notice(outcome.level, words), f"{figure} ({names})"

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        method = self.visit.settings.imagery.method
        self.visit.calibrate(paths, method, reading=reading, window_s=self._window_s)


def _class_choice(visit: Visit) -> list[QWidget]:
    switches = SettingsForm(visit)
    for name in CLASSES:
        switches.switch(class_name(name), f"imagery.{name}")
    return [label(tr("What to imagine"), "heading"), switches]
