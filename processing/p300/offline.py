"""The speller on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.metrics import auc
from processing.model_file import Model
from processing.p300.decisions import Selection
from processing.p300.epochs import FLASH_KINDS
from processing.p300.rerun import rerun
from processing.p300.stored import stored_moments
from processing.p300.trials import cued_selections, labelled_trials
from processing.paradigms import Findings, Options
from processing.recording import Recording


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    # Imported here, so that decoding does not wait for scikit-learn to load.
    from processing.p300 import calibration

    return calibration.calibrate(recordings, options.method, options.progress)


def describe(model: Model) -> Findings:
    scores = model.scores
    lines = [
        *model.warnings,
        tr(
            "Expect {accuracy:.0%} of letters right, after {flashes:.0f} flashes each.",
            accuracy=scores["expected_accuracy"],
            flashes=scores["expected_flashes"],
        ),
        tr("Cross-validated AUC of {method}: {auc:.3f}", method=model.method, auc=scores["auc"]),
        _by_repetition(scores["accuracy_by_repetition"]),
    ]
    return Findings({**scores, "warnings": list(model.warnings)}, "\n".join(lines))


def decode(recordings: Sequence[Recording], model: Model | None, options: Options) -> Findings:
    """Without a model, it learns from the flashes, and reports the symbols as last revised."""
    result = rerun(_with_flashes(recordings), model, options)
    text = result.text()
    selections = [own for each in result.transcripts for own in each.selections.values()]
    scores = [
        own.get(marker.time_s)
        for each, own in zip(result.transcripts, result.scores, strict=True)
        for marker in each.recording.markers
        if marker.kind in FLASH_KINDS
    ]
    warnings = []
    if not result.reliable:
        warnings.append(
            tr(
                "No response to the flashes has been confirmed, so these letters may be wrong. "
                "Decode more letters together, or calibrate and name the model with --model."
            )
        )
    if model and options.adapt and stored_moments(model) is None:
        warnings.append(
            tr("This model cannot adapt. Calibrate again with the default method to make one.")
        )
    if None in scores:
        warnings.append(
            tr("Flashes left out for want of signal: {count}.", count=scores.count(None))
        )
    data = {
        "text": text,
        "selections": [_selection_data(selection) for selection in selections],
        # Zero lies between the two classes.
        "scores": [0.0 if score is None else score for score in scores],
        "warnings": warnings,
    }
    nothing = tr("No symbol was selected. Flashes scored: {count}.", count=len(scores))
    return Findings(data, "\n".join([text or nothing, *warnings]))


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    labelled: list[tuple[bool, float]] = []
    cued: list[tuple[str, Selection]] = []
    result = rerun(_with_flashes(recordings), model, options)
    for transcript, scores in zip(result.transcripts, result.scores, strict=True):
        recording, selections = transcript.recording, transcript.selections.values()
        for trial in labelled_trials(recording.markers, epoch_s=0.0):
            flashes = zip(trial.labels, trial.times_s, strict=True)
            labelled += [(label, scores[time_s]) for label, time_s in flashes if time_s in scores]
        cues = {own.started_s: str(own.cue) for own in cued_selections(recording.markers)}
        cued += [(cues[own.started_s], own) for own in selections if own.started_s in cues]
    if len({label for label, _ in labelled}) < 2:
        raise DataError(
            tr("The recording has no cued flashes to score against. Use evoke decode on it.")
        )
    data: dict[str, Any] = {"auc": auc(*map(np.array, zip(*labelled, strict=True)))}
    lines = [tr("AUC of {method}: {auc:.3f}", method=model.method, auc=data["auc"])]
    if cued:
        data |= {
            "cues": "".join(cue for cue, _ in cued),
            "text": "".join(own.symbol or "" for _, own in cued),
            "letters": len(cued),
            "accuracy": float(np.mean([cue == own.symbol for cue, own in cued])),
            "mean_flashes": float(np.mean([own.flashes for _, own in cued])),
            "selections": [{**_selection_data(own), "cue": cue} for cue, own in cued],
        }
        lines.append(
            tr(
                "Wrote {text} for {cues}: {accuracy:.0%} right, after {flashes:.0f} flashes each.",
                text=data["text"],
                cues=data["cues"],
                accuracy=data["accuracy"],
                flashes=data["mean_flashes"],
            )
        )
    return Findings(data, "\n".join(lines))


def _with_flashes(recordings: Sequence[Recording]) -> Sequence[Recording]:
    if not any(marker.kind in FLASH_KINDS for own in recordings for marker in own.markers):
        raise DataError(
            tr(
                "The recording has no flashes for the speller's model to decode. "
                "If they go by other names, rename them with --marker OLD=NEW."
            )
        )
    return recordings


def _selection_data(selection: Selection) -> dict[str, Any]:
    return {
        "symbol": selection.symbol,
        "probability": selection.probability,
        "flashes": selection.flashes,
    }


def _by_repetition(accuracies: Iterable[float]) -> str:
    table = ", ".join(f"{count}: {share:.0%}" for count, share in enumerate(accuracies, 1))
    return tr("Letters right by number of repetitions: {table}", table=table)
