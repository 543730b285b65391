"""Imagery and movements on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

import numpy as np

from assets.translations import tr
from processing.decoding import Decoder, WindowDecision, run_decoder
from processing.errors import DataError
from processing.imagery import calibration
from processing.imagery.classifier import METHOD, MovementClassifier
from processing.imagery.live import decoder_for
from processing.imagery.rhythms import calibration as rhythm_calibration
from processing.imagery.rhythms.covariances import STEP_S
from processing.imagery.rhythms.decoder import RhythmDecoder
from processing.imagery.rhythms.examples import trials_of, window_ends_s
from processing.imagery.rhythms.stored import METHODS
from processing.imagery.rhythms.validation import trial_summary
from processing.imagery.trials import cued_epochs, cues
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Recording

SPEEDS = frozenset({"slow", "fast"})
"""The classes of the movement task. They differ in slow potentials, and not in rhythms."""

_Scored = list[tuple[str, np.ndarray]]
"""Each trial's class, and its scores (windows, classes)."""


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    cued = {cue.value for own in recordings for cue in cues(own.markers)}
    if options.method == METHOD or (options.method == "default" and cued & SPEEDS):
        return calibration.calibrate(recordings, options.window_s, options.progress)
    if options.method not in METHODS:
        raise DataError(
            tr(
                "There is no method {name} for imagery. Choose default, csp or wavelet.",
                name=options.method,
            )
        )
    return rhythm_calibration.calibrate(recordings, METHODS[options.method], options)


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
    for recording, decisions in zip(recordings, _session(recordings, model), strict=True):
        for own in decisions:
            time_s = round(elapsed_s + own.time_s - float(recording.times_s[0]), 6)
            told = {"label": own.label, "command": own.command, "scores": own.scores}
            windows.append({"time": time_s, **told})
        elapsed_s += recording.duration_s
    if not windows:
        raise DataError(
            tr(
                "The recording has no unbroken {window:g} s of EEG like the calibration's. "
                "Use a longer one, and check its electrodes and its unit.",
                window=model.settings["window_s"],
            )
        )
    lines = [
        f"{own['time']:.1f} s: {own['command']}"
        for own, before in zip(windows, [{}, *windows], strict=False)
        if own["command"] and own["command"] != before.get("command")
    ]
    text = "\n".join(lines) or tr("No command was given.")
    return Findings({"windows": windows, **model.settings}, text)


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    trials = (_scored_epochs if model.method == METHOD else _scored_windows)(recordings, model)
    classes, window_s = model.settings["classes"], model.settings["window_s"]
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
    numbers = np.repeat(np.arange(len(trials)), [len(own) for _, own in trials])
    truth = np.array([classes.index(name) for name, _ in trials])[numbers]
    data = trial_summary(classes, truth, numbers, np.vstack([own for _, own in trials]))
    data["window_s"] = window_s
    if model.method == METHOD:
        text = tr(
            "{method} gets {accuracy:.0%} of {trials} trials right.", method=model.method, **data
        )
    else:
        text = tr(
            "{method} gets {accuracy:.0%} of windows right, and {trial_accuracy:.0%} of "
            "{trials} whole trials.",
            method=model.method,
            **data,
        )
    return Findings(data, text)


def _session(recordings: Sequence[Recording], model: Model) -> Iterator[list[WindowDecision]]:
    """Each recording's decisions. What one shows of the drift carries over to the next."""
    decoder: Decoder | None = None
    for recording in recordings:
        if isinstance(decoder, RhythmDecoder):
            decoder.continue_with(recording.info)
        else:
            decoder = decoder_for(model, recording.info)
        yield cast(list[WindowDecision], list(run_decoder(decoder, recording)))


def _scored_epochs(recordings: Sequence[Recording], model: Model) -> _Scored:
    classifier = MovementClassifier.of(model)
    return [
        (name, classifier.scores(classifier.features(epoch_uv[None])))
        for own in recordings
        for name, epoch_uv in cued_epochs(own, model.channels, model.settings["window_s"])
    ]


def _scored_windows(recordings: Sequence[Recording], model: Model) -> _Scored:
    scored = []
    for recording, decisions in zip(recordings, _session(recordings, model), strict=True):
        times_s = np.array([own.time_s for own in decisions])
        scores = np.array([list(own.scores.values()) for own in decisions])
        for trial in trials_of(recording) if decisions else ():
            span_s = trial.time_s + np.array([-1.0, trial.duration_s + 1.0])
            near = slice(*times_s.searchsorted(span_s))
            ends_s = window_ends_s(trial, model.settings["window_s"])
            apart_s = np.abs(ends_s[:, None] - times_s[near])
            if (close := apart_s.min(axis=1, initial=np.inf) < STEP_S).any():
                scored.append((trial.value, scores[near][apart_s[close].argmin(axis=1)]))
    return scored
