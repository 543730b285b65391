"""Calibrate on the flickering targets, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from PyQt6.QtGui import QGuiApplication

from app.console.live import LiveFeed
from app.console.panels.flight import class_name
from app.console.panels.responses import ResponsesPanel
from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.console.screening import cleared_for_flicker
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column, group, label, row
from app.notice import Notice
from app.protocols.flicker import TrialCount
from app.report.verdicts import game_verdict
from app.session import game
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model
from stimuli.display.screens import choose_screen, nominal_rate_hz
from stimuli.errors import DisplayError
from stimuli.flicker.wave import check_flicker


class GameCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, game.PARADIGM, "game.method", tr("Play"))
        form = SettingsForm(visit)
        form.switch(tr("End as soon as it is good enough"), "game.short_calibration")
        form.number(tr("Left square"), "game.left_hz", "Hz", 2, step=0.5)
        form.number(tr("Right square"), "game.right_hz", "Hz", 2, step=0.5)
        form.number(tr("Triangle"), "game.fire_hz", "Hz", 2, step=0.5)
        form.switch(tr("Square wave"), "game.square_wave")
        others = [(name, name) for name in ("csp-lda", "cca", "fbcca", "trca")]
        form.choice(tr("Decoder"), "game.method", [(tr("Default"), "default"), *others])
        self._remarks = label(role="quiet")
        self._skip = self.action(tr("Play without calibration"), self._skip_calibration)
        spectrum = SpectrumPanel(feed, lambda: visit.settings.game.flicker.frequencies_hz)
        live = row(TracesPanel(feed), spectrum)
        live.setStretch(0, 3)
        live.setStretch(1, 2)
        self._responses = ResponsesPanel(visit)
        panels = column(live, self._responses)
        panels.setStretch(0, 1)
        panels.setStretch(1, 1)
        self.assemble(
            tr("Dim the room. Ask the subject to look at the target that the arrow points to."),
            [
                self._skip,
                Fold(tr("Flicker and decoder"), group(column(form, self._remarks))),
                Fold(tr("The subject's screen"), screen_form(visit)),
            ],
            panels,
        )

    def refresh(self) -> None:
        self._responses.setVisible(self._responses.model is not None and not self.visit.running)
        super().refresh()
        if self._remarks.isVisible():
            self._remarks.setText(self._check_frequencies())

    def start(self, top_up: Sequence[Path]) -> None:
        self.visit.signal_info()
        if cleared_for_flicker(self.visit, self):
            game.calibrate(self.visit, np.random.default_rng(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        if cleared_for_flicker(self.visit, self):
            game.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        count = self.visit.state(TrialCount) or TrialCount(0, 0)
        number = min(count.done + 1, count.total)
        words = tr("Trial {number} of {total} at most", number=number, total=count.total)
        if count.accuracy is not None:
            words += "\n" + tr("So far {accuracy:.0%} right", accuracy=count.accuracy)
        return words, count.done, count.total

    def length(self) -> str:
        if self.visit.settings.game.short_calibration:
            return tr("Calibration takes 1 to 4 min.")
        return tr("Calibration takes about {minutes} min.", minutes=6)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        scores = model.scores
        verdict = game_verdict(model)
        words = dict.fromkeys([verdict.text, *model.warnings, *scores.get("advice", ())])
        outcome = Notice(verdict.level, " ".join(words))
        if "auc" not in scores:
            return outcome, ""
        aucs = [f"{class_name(name)} {auc:.2f}" for name, auc in scores["auc_by_class"].items()]
        return outcome, "AUC: " + ", ".join(auc.replace(" ", "\u00a0") for auc in aucs)

    def _check_frequencies(self) -> str:
        screen, _ = choose_screen(QGuiApplication.screens(), self.visit.settings.display.screen)
        try:
            return "\n".join(
                check_flicker(self.visit.settings.game.flicker, nominal_rate_hz(screen))
            )
        except DisplayError as error:
            return f"✕  {error}"
