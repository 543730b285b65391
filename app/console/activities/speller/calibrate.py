"""Calibrate the speller, and say how well it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from app.console.live import LiveFeed
from app.console.panels.averages import AveragesPanel
from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import CalibrateStep, screen_form
from app.console.widgets import Fold, column, row
from app.console.writing_options import schedule_options
from app.notice import Notice
from app.protocols.selections import SpellerSettings
from app.protocols.writing import Writing
from app.report.verdicts import speller_verdict
from app.session import speller
from app.session.check import Check
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model
from stimuli.matrix.commands import HIGHLIGHTS


def verdict(model: Model, settings: SpellerSettings) -> Notice:
    """The outcome in words, before any number."""
    graded, scores = speller_verdict(model), model.scores
    words = [graded.text]
    if scores["better_than_chance"]:
        letter_s = scores["expected_flashes"] * settings.interval_ms / 1000 + settings.pause_s
        rate = 60 * scores["expected_accuracy"] / letter_s
        words.append(tr("That is about {rate:.0f} letters a minute.", rate=rate))
    return Notice(graded.level, " ".join([*words, *model.warnings]))


def _figures(model: Model) -> str:
    lines = [tr("Cross-validated AUC: {auc:.2f}", auc=model.scores["auc"])]
    if accuracies := model.scores.get("accuracy_by_repetition"):
        steps = "   ".join(f"{n}:\u00a0{share:.0%}" for n, share in enumerate(accuracies, 1))
        lines.append(tr("Letters right, by repetitions:\n{steps}", steps=steps))
    return "\n".join(lines)


class SpellerCalibrateStep(CalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speller.PARADIGM, "speller.method", tr("Spell"))
        panels = column(TracesPanel(feed), row(AveragesPanel(feed), SpectrumPanel(feed)))
        panels.setStretch(0, 5)
        panels.setStretch(1, 4)
        self.assemble(
            tr("Ask the subject to look at each marked symbol and silently count its flashes."),
            [
                self.action(tr("Spell without calibration"), self._skip_calibration),
                Fold(tr("Flashes and decoder"), self._timing_form()),
                Fold(tr("The subject's screen"), self._screen_form()),
            ],
            panels,
        )

    def start(self, top_up: Sequence[Path]) -> None:
        speller.calibrate(self.visit, np.random.default_rng(), top_up)

    def check(self, then: Callable[[Check], None]) -> None:
        speller.check(self.visit, np.random.default_rng(), then)

    def progress(self) -> tuple[str, int, int]:
        state = self.visit.state(Writing) or Writing()
        done, total = len(state.symbols), len(state.goal)
        number = min(done + 1, total)
        words = tr("Letter {number} of {total}", number=number, total=total)
        # The operator may not see the subject's screen.
        return "  ·  ".join([words, *state.goal[done : done + 1]]), done, total

    def length(self) -> str:
        minutes = max(round(self.visit.settings.speller.calibration_s / 60), 1)
        return tr("Calibration takes up to {minutes} min.", minutes=minutes)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        return verdict(model, self.visit.settings.speller), _figures(model)

    def _timing_form(self) -> SettingsForm:
        form = SettingsForm(self.visit)
        form.switch(tr("End as soon as it is good enough"), "speller.end_early")
        form.number(tr("Letters"), "speller.calibration_letters")
        form.number(tr("Repetitions"), "speller.calibration_repetitions")
        form.number(tr("Flash length"), "speller.flash_ms", "ms")
        form.number(tr("One flash every"), "speller.interval_ms", "ms")
        form.number(tr("Pause between letters"), "speller.pause_s", "s", 1, step=0.5)
        form.choice(tr("Flash order"), "speller.schedule", schedule_options()[:2])
        from processing.p300.methods import METHOD_NAMES  # Loads scikit-learn.

        names = dict.fromkeys([*METHOD_NAMES, self.visit.settings.speller.method])
        methods = [
            (tr("Default") if own == "default" else Path(own).stem[-20:], own) for own in names
        ]
        form.choice(tr("Decoder"), "speller.method", methods)
        return form

    def _screen_form(self) -> SettingsForm:
        form = screen_form(self.visit)
        looks = (tr("Brighten"), tr("Colour"), tr("Enlarge"), tr("Face"))
        form.choice(tr("Highlight"), "matrix.highlight", list(zip(looks, HIGHLIGHTS, strict=True)))
        form.number(tr("Matrix size"), "matrix.size", decimals=2, step=0.05)
        form.colour(tr("Background"), "matrix.background")
        form.colour(tr("Symbols"), "matrix.idle")
        form.colour(tr("Flash"), "matrix.flash")
        form.colour(tr("Cue"), "matrix.cue")
        form.colour(tr("Result"), "matrix.result")
        return form
