"""Calibrate the speller, and say how well it went."""

import numpy as np
from PyQt6.QtGui import QGuiApplication

from app.console.live import LiveFeed
from app.console.panels.averages import AveragesPanel
from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, NoticeLabel, column, group, label, row
from app.protocols.speller import SpellerSettings
from app.protocols.writing import Writing
from app.session import speller
from app.session.visit import Level, Notice, Visit
from assets.translations import tr
from processing.model_file import Model


def verdict(model: Model, settings: SpellerSettings) -> Notice:
    """The outcome in words, before any number."""
    scores = model.scores
    if not scores["better_than_chance"]:
        return Notice("problem", " ".join(model.warnings))
    accuracy, flashes = scores.get("expected_accuracy"), scores.get("expected_flashes")
    if accuracy is None or flashes is None:
        return Notice("info", " ".join([tr("The model is ready."), *model.warnings]))
    rate = 60 * accuracy / (flashes * settings.interval_ms / 1000 + settings.pause_s)
    if accuracy >= 0.9:
        text = tr("Good: expect about {rate:.0f} letters a minute.", rate=rate)
    else:
        text = tr(
            "Weak: expect about {wrong:.0%} of the letters to be wrong. "
            "Check the electrodes, then calibrate for longer.",
            wrong=1 - accuracy,
        )
    level: Level = "good" if accuracy >= 0.9 and not model.warnings else "warning"
    return Notice(level, " ".join([text, *model.warnings]))


def _figures(model: Model) -> str:
    lines = [tr("Cross-validated AUC: {auc:.2f}", auc=model.scores["auc"])]
    if accuracies := model.scores.get("accuracy_by_repetition"):
        steps = "   ".join(f"{n}:\u00a0{share:.0%}" for n, share in enumerate(accuracies, 1))
        lines.append(tr("Letters right, by repetitions:\n{steps}", steps=steps))
    return "\n".join(lines)


class SpellerCalibrateStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Calibrate"))
        self.start = self.action(tr("Start calibration"), self._start, "primary")
        self.again = self.action(tr("Calibrate again"), self._start)
        self._length = label(role="quiet")
        self.controls = RunControls(visit)
        self.outcome = NoticeLabel()
        self._figures = label(role="quiet")
        self.next = self.next_button(tr("Spell"), "use")
        self.from_files = self.action(tr("From recordings…"), self._from_files)
        self.open_model = self.action(tr("Open a model…"), self.ask_for_model)
        self._idle = group(
            column(
                self.outcome,
                self._figures,
                self.next,
                self.start,
                self.again,
                self._length,
                row(self.from_files, self.open_model),
                Fold(tr("Flashes and decoder"), self._timing_form()),
                Fold(tr("The subject's screen"), self._screen_form()),
            )
        )
        self.averages = AveragesPanel(feed)
        panels = column(TracesPanel(feed), row(self.averages, SpectrumPanel(feed)))
        panels.setStretch(0, 5)
        panels.setStretch(1, 4)
        self.lay_out(
            tr("Ask the subject to look at each marked symbol and silently count its flashes."),
            [self.controls, self._idle],
            panels,
        )

    @property
    def done(self) -> bool:
        return speller.PARADIGM in self.visit.models

    def refresh(self) -> None:
        super().refresh()
        visit, settings = self.visit, self.visit.settings.speller
        state = getattr(visit.run.task.protocol, "state", None) if visit.run else None
        done, total = (
            (len(state.symbols), len(state.goal)) if isinstance(state, Writing) else (0, 0)
        )
        status = tr("Letter {number} of {total}", number=min(done + 1, total), total=total)
        self.controls.refresh(status, done, total)
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        model = visit.model(speller.PARADIGM) if self.done else None
        usable = bool(model and model.scores["better_than_chance"])
        self.outcome.tell(verdict(model, settings) if model else None)
        self._figures.setText(_figures(model) if model else "")
        self._figures.setVisible(self.done)
        self.next.setVisible(usable)
        self.again.setVisible(usable)
        self.start.setVisible(not usable)
        minutes = max(round(settings.calibration_s / 60), 1)
        self._length.setText(tr("Calibration takes about {minutes} min.", minutes=minutes))

    def _start(self) -> None:
        speller.calibrate(self.visit, np.random.default_rng())

    def _from_files(self) -> None:
        if paths := self.ask_for_recordings():
            speller.calibrate_from(self.visit, paths)

    def _timing_form(self) -> SettingsForm:
        form = SettingsForm(self.visit)
        form.number(tr("Letters"), "speller.calibration_letters")
        form.number(tr("Repetitions"), "speller.calibration_repetitions")
        form.number(tr("Flash length"), "speller.flash_ms", "ms")
        form.number(tr("One flash every"), "speller.interval_ms", "ms")
        form.number(tr("Pause between letters"), "speller.pause_s", "s", 1)
        methods = [(tr("Default"), "default"), ("subspace", "subspace")]
        form.choice(tr("Decoder"), "speller.method", methods)
        return form

    def _screen_form(self) -> SettingsForm:
        form = SettingsForm(self.visit)
        screens = [(screen.name(), screen.name()) for screen in QGuiApplication.screens()]
        form.choice(tr("Monitor"), "display.screen", [(tr("Automatic"), ""), *screens])
        form.switch(tr("Full screen"), "display.full_screen")
        form.number(tr("Matrix size"), "matrix.size", decimals=2)
        form.colour(tr("Background"), "matrix.background")
        form.colour(tr("Symbols"), "matrix.idle")
        form.colour(tr("Flash"), "matrix.flash")
        form.colour(tr("Cue"), "matrix.cue")
        form.colour(tr("Result"), "matrix.result")
        form.number(tr("Display latency"), "timing.latency_ms", "ms", 1)
        return form
