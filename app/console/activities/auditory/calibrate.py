"""Calibrate on counted sounds, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pyqtgraph as pg

from app.console.activities.auditory.panels import listened, progress
from app.console.live import LiveFeed
from app.console.panels.averages import AveragesPanel
from app.console.panels.traces import TracesPanel
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import CalibrateStep
from app.console.widgets import Fold, column
from app.notice import Notice
from app.protocols.auditory.passages import RAREST_IN
from app.report.auditory_words import verdict
from app.session import auditory
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import ReadOptions
from processing.model_file import Model

_PROMPT_S = 5.0


class AuditoryCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, auditory.PARADIGM, "", tr("Ask"))
        averages = AveragesPanel(feed)
        for plot in averages.findChildren(pg.PlotWidget):
            plot.setLabel("bottom", tr("Time after the sound (ms)"))
        panels = column(TracesPanel(feed), averages)
        panels.setStretch(0, 5)
        panels.setStretch(1, 4)
        self.assemble(
            tr(
                "The subject is played one sound, and then silently counts it among the "
                "others. The eyes may be closed. Start at a low volume."
            ),
            [Fold(tr("Sound"), self._sound_form()), Fold(tr("Pace and length"), self._pace_form())],
            panels,
        )

    def start(self, top_up: Sequence[Path]) -> None:
        auditory.calibrate(self.visit, np.random.default_rng(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        auditory.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        return progress(listened(self.visit))

    def length(self) -> str:
        own = self.visit.settings.auditory
        sounds = max(own.calibration_sounds, RAREST_IN) * own.calibration_repetitions
        length_s = own.calibration_rounds * (sounds * own.interval_ms / 1000 + _PROMPT_S)
        return tr("Calibration takes about {minutes} min.", minutes=max(round(length_s / 60), 1))

    def verdict(self, model: Model) -> tuple[Notice, str]:
        outcome = verdict(model)
        words = " ".join([outcome.text, *model.warnings])
        figures = tr("Cross-validated AUC: {auc:.2f}", auc=model.scores["auc"])
        return Notice(outcome.level, words), figures

    def _train(self, paths: list[Path], reading: ReadOptions) -> None:
        """No setting chooses the method."""
        self.visit.calibrate(paths, auditory.METHOD, reading=reading)

    def _sound_form(self) -> SettingsForm:
        form = SettingsForm(self.visit)
        outputs = [(tr("Headphones"), "headphones"), (tr("Loudspeakers"), "loudspeakers")]
        form.choice(tr("Output"), "auditory.output", outputs)
        form.number(tr("Volume"), "auditory.volume_percent", "%", step=5)
        form.number(tr("Sound latency"), "auditory.latency_ms", "ms")
        form.switch(tr("Spoken prompts"), "auditory.spoken")
        return form

    def _pace_form(self) -> SettingsForm:
        form = SettingsForm(self.visit)
        form.number(tr("Sounds"), "auditory.calibration_sounds")
        form.number(tr("One sound every"), "auditory.interval_ms", "ms", step=25)
        form.number(tr("Rounds"), "auditory.calibration_rounds")
        form.number(tr("Repetitions"), "auditory.calibration_repetitions")
        return form
