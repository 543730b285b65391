"""Movements on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from assets.translations import tr
from processing.decoding import WindowDecision, run_decoder
from processing.errors import DataError
from processing.imagery import calibration
from processing.imagery.classifier import METHOD, MovementClassifier
from processing.imagery.live import decoder_for
from processing.imagery.rhythms import calibration as rhythm_calibration
from processing.imagery.trials import cued_epochs, cues
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Recording
from processing.ssvep.validation import summary


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    cued = {cue.value for own in recordings for cue in cues(own.markers)}
    if options.method == METHOD or (options.method == "default" and cued & {"slow", "fast"}):
        return calibration.calibrate(recordings, options.window_s, options.progress)
    return rhythm_calibration.calibrate(recordings, options)


def describe(model: Model) -> Findings:
    headline = tr(
        "Cross-validated on {trials} trials, {method} gets {accuracy:.0%} right (AUC {auc:.2f}).",
        method=model.method,
        **model.scores,
    )
    data = {**model.scores, **model.settings, "warnings": list(model.warnings)}
    return Findings(data, "\n".join([*model.warnings, headline]))


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    windows: list[dict[str, Any]] = []
    elapsed_s = 0.0
    for recording in recordings:
        decisions = run_decoder(decoder_for(model, recording.info), recording)
        for own in cast(Sequence[WindowDecision], decisions):
            time_s = round(elapsed_s + own.time_s - float(recording.times_s[0]), 6)
            told = {"label": own.label, "command": own.command, "scores": own.scores}
            windows.append({"time": time_s, **told})
        elapsed_s += recording.duration_s
    if not windows:
        raise DataError(
            tr(
                "The recording has no unbroken {window:g} s of EEG to decode. Use a longer one.",
                window=model.settings["window_s"],
            )
        )
    lines = [f"{own['time']:.1f} s: {own['command']}" for own in windows if own["command"]]
    text = "\n".join(lines) or tr("No command was given.")
    return Findings({"windows": windows, **model.settings}, text)


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    classifier = MovementClassifier.of(model)
    classes, window_s = model.settings["classes"], model.settings["window_s"]
    trials = [one for own in recordings for one in cued_epochs(own, model.channels, window_s)]
    if not trials:
        raise DataError(
            tr("The recording has no whole cued trial to score against. Use evoke decode on it.")
        )
    if unknown := {name for name, _ in trials} - set(classes):
        raise DataError(
            tr(
                "The recording has trials of {cued}, but the model knows {known}. "
                "Choose another model, or rename the trials with --marker OLD=NEW.",
                cued=", ".join(sorted(unknown)),
                known=", ".join(classes),
            )
        )
    truth = np.array([classes.index(name) for name, _ in trials])
    scores = classifier.scores(classifier.features(np.stack([own for _, own in trials])))
    data = summary(classes, truth, scores) | {"trials": len(trials), "window_s": window_s}
    text = tr("{method} gets {accuracy:.0%} of {trials} trials right.", method=model.method, **data)
    return Findings(data, text)
