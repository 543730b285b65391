"""Choose the channels to predict, calibrate on cued flexions, and say how well it went."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from app.console.activities.fingers.panels import HeldOutPanel, above_signal
from app.console.activities.fingers.picker import TargetList, ask_for_targets
from app.console.live import LiveFeed
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column, group, label
from app.notice import Notice
from app.report.fingers_words import verdict
from app.session import fingers
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions, describe
from processing.errors import DataError
from processing.model_file import Model
from processing.recording import SignalInfo


def timing_form(visit: Visit, trials_key: str) -> Fold:
    form = SettingsForm(visit)
    form.number(tr("Movements"), trials_key)
    form.number(tr("Each lasts"), "fingers.cue_s", "s", 1, 0.5)
    form.number(tr("Rest"), "fingers.rest_s", "s", 1, 0.5)
    return Fold(tr("Length and pace"), form)


def cue_progress(visit: Visit) -> tuple[str, int, int]:
    done, total = fingers.cue_count(visit)
    return tr("Movement {number} of {total}", number=min(done + 1, total), total=total), done, total


class FingersCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, fingers.PARADIGM, "", tr("Move"))
        self.targets = TargetList()
        self.targets.setFixedHeight(128)
        self.targets.itemChanged.connect(lambda: self._remember(self.targets.ticked()))
        self._picking = group(column(label(tr("Channels to predict"), "heading"), self.targets))
        self._offered: SignalInfo | None = None
        self._held_out = HeldOutPanel(visit)
        self.assemble(
            tr(
                "A hand shows which finger to flex, while a glove measures it. Evoke learns to "
                "predict the glove from the brain."
            ),
            [
                self._picking,
                timing_form(visit, "fingers.calibration_trials"),
                Fold(tr("The subject's screen"), screen_form(visit)),
            ],
            above_signal(self._held_out, feed),
        )

    def refresh(self) -> None:
        self._held_out.setVisible(self.done and not self.visit.running)
        super().refresh()
        info = self.visit.acquisition.info if self.visit.acquisition else None
        self._picking.setVisible(info is not None)
        if info != self._offered:
            self._offered = info
            self.targets.offer(info, fingers.likely_targets(self.visit, info) if info else ())

    def start(self, top_up: Sequence[Path]) -> None:
        fingers.calibrate(self.visit, np.random.default_rng(), self.targets.ticked(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        fingers.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        return cue_progress(self.visit)

    def length(self) -> str:
        settings = self.visit.settings.fingers
        minutes = max(1, round(settings.calibration_trials * settings.trial_s / 60))
        return tr("Calibration takes about {minutes} min.", minutes=minutes)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        try:
            outcome = verdict(model)
        except DataError as error:
            return Notice("problem", str(error)), ""
        scores = model.scores["targets"].items()
        figures = ", ".join(
            f"{name}\N{NO-BREAK SPACE}{own['correlation']:.2f}" for name, own in scores
        )
        words = " ".join([outcome.text, *model.warnings])
        return Notice(outcome.level, words), tr("Correlation: {figures}", figures=figures)

    def _remember(self, targets: Sequence[str]) -> None:
        self.visit.settings = self.visit.settings.changed("fingers.targets", targets)

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        """Recordings have channels of their own, so this asks which to predict."""

        def ask(info: SignalInfo) -> None:
            if targets := ask_for_targets(self, info, fingers.likely_targets(self.visit, info)):
                self.visit.calibrate(paths, fingers.METHOD, reading=reading, targets=targets)

        read = partial(describe, paths[0], reading)
        self.visit.in_background(tr("Reading…"), read, lambda found: ask(found.info))
