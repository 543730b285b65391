"""Flicker on recordings: what `calibrate`, `decode` and `evaluate` report."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, cast

import numpy as np

from assets.translations import tr
from processing.decoding import WindowDecision, run_decoder
from processing.errors import DataError
from processing.markers import REST
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Recording
from processing.ssvep import calibration
from processing.ssvep.blocks import STEP_S
from processing.ssvep.decoder import SsvepDecoder
from processing.ssvep.stored import DEFAULT_WINDOW_S
from processing.ssvep.trca import phase_unknown
from processing.ssvep.trials import GAZE_S, class_names, cues
from processing.ssvep.validation import summary


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    window_s = options.window_s or DEFAULT_WINDOW_S
    return calibration.calibrate(recordings, options.method, window_s, options.progress)


def describe(model: Model) -> Findings:
    scores = model.scores
    if not scores:
        return Findings({"warnings": []}, tr("This model was made without calibration."))
    headline = tr(
        "Cross-validated on {trials} trials, {method} gets {accuracy:.0%} of windows right.",
        trials=scores["trials"],
        method=model.method,
        accuracy=scores["accuracy"],
    )
    lines = [*model.warnings, *scores["advice"], headline, *_table(scores)]
    return Findings({**scores, **_setup(model), "warnings": list(model.warnings)}, "\n".join(lines))


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    windows: list[dict[str, Any]] = []
    elapsed_s = 0.0
    for recording in recordings:
        windows += [
            {
                "time": round(elapsed_s + own.time_s - float(recording.times_s[0]), 6),
                "label": own.label,
                "command": own.command,
                "scores": own.scores,
            }
            for own in decisions(recording, model)
        ]
        elapsed_s += recording.duration_s
    if not windows:
        raise DataError(
            tr(
                "The recording has no unbroken {window:g} s of EEG to decode. Use a longer one.",
                window=model.settings["window_s"],
            )
        )
    lines = list(_commands(windows)) or [tr("No command was given.")]
    return Findings({"windows": windows, **_setup(model)}, "\n".join(lines))


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    cued = [pair for recording in recordings for pair in _cued_decisions(recording, model)]
    classes = class_names(model.settings["frequencies_hz"])
    if unknown := {name for name, _ in cued} - set(classes):
        raise DataError(
            tr(
                "The recording has trials at {cued} Hz, but the model is for {known} Hz. "
                "Choose a model with the recording's frequencies.",
                cued=", ".join(sorted(unknown, key=float)),
                known=", ".join(classes[:-1]),
            )
        )
    if not model.settings.get("calibrated", True):
        classes = classes[:-1]
    labelled = [(name, own) for name, own in cued if name in classes]
    if not labelled:
        raise DataError(
            tr("The recording has no whole cued trial to score against. Use evoke decode on it.")
        )
    truth = np.array([classes.index(name) for name, _ in labelled])
    scores = np.array([[own.scores[name] for name in classes] for _, own in labelled])
    data = summary(classes, truth, scores) | _setup(model)
    right = [own.command == name for name, own in cued if name != REST]
    stray = [own.command is not None for name, own in cued if name == REST]
    data["command_right"] = float(np.mean(right)) if right else None
    data["command_at_rest"] = float(np.mean(stray)) if stray else None
    lines = [
        tr(
            "{method} gets {accuracy:.0%} of windows right.",
            method=model.method,
            accuracy=data["accuracy"],
        )
    ]
    if right:
        lines.append(tr("The right command is on {share:.0%} of the time.", share=np.mean(right)))
    if stray:
        lines.append(tr("At rest, a command is on {share:.0%} of the time.", share=np.mean(stray)))
    return Findings(data, "\n".join([*lines, *_table(data)]))


def decisions(recording: Recording, model: Model) -> list[WindowDecision]:
    """What the decoder would have concluded live."""
    decoder = SsvepDecoder(model, recording.info)
    timed = any(marker.text.startswith("flicker/time ") for marker in recording.markers)
    if model.method == "trca" and not timed:
        raise phase_unknown()
    return cast(list[WindowDecision], list(run_decoder(decoder, recording)))


def _cued_decisions(recording: Recording, model: Model) -> Iterator[tuple[str, WindowDecision]]:
    """The windows that lie wholly between `GAZE_S` and the end of an unbroken trial."""
    decided = decisions(recording, model)
    times_s = [one.time_s for one in decided]
    for cue in cues(recording.markers):
        first_s = cue.onset_s + GAZE_S + model.settings["window_s"] - 1e-6
        own = decided[bisect_left(times_s, first_s) : bisect_right(times_s, cue.end_s + 1e-6)]
        if len(own) >= (cue.end_s - first_s) / STEP_S - 1.5:
            yield from ((cue.name, one) for one in own)


def _setup(model: Model) -> dict[str, Any]:
    return {key: model.settings[key] for key in ("frequencies_hz", "window_s")}


def _commands(windows: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    for command, group in groupby(windows, key=lambda window: window["command"]):
        times_s = [window["time"] for window in group]
        if command:
            yield tr(
                "{start:.1f} to {end:.1f} s: {command} Hz",
                start=times_s[0],
                end=times_s[-1] + STEP_S,
                command=command,
            )


def _table(scores: Mapping[str, Any]) -> Iterator[str]:
    """Each true class's AUC, and what its windows were taken for."""
    names = [tr("rest") if n == REST else tr("{hz} Hz", hz=n) for n in scores["classes"]]
    yield "".join(f"{cell:>10}" for cell in (tr("Cued"), tr("AUC"), *names))
    for name, shown, shares in zip(scores["classes"], names, scores["confusion"], strict=True):
        if name in scores["auc_by_class"]:
            cells = (shown, f"{scores['auc_by_class'][name]:.3f}", *(f"{s:.0%}" for s in shares))
            yield "".join(f"{cell:>10}" for cell in cells)
