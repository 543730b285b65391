"""The speller on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from assets.translations import tr
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.markers import EDIT_UNDO
from processing.metrics import auc
from processing.model_file import Model
from processing.p300.decisions import FlashScore, Selection, Stopping
from processing.p300.decoder import SpellerDecoder
from processing.p300.epochs import FLASH_KINDS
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


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    selections: list[Selection] = []
    scores: list[float | None] = []
    text = ""
    for recording in _with_flashes(recordings):
        own_scores, own_selections = _run(recording, model, options)
        selections += own_selections
        text += _written(own_selections, recording)
        scores += [own_scores.get(m.time_s) for m in recording.markers if m.kind in FLASH_KINDS]
    warnings = []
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
    for recording in _with_flashes(recordings):
        scores, selections = _run(recording, model, options)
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


def _run(
    recording: Recording, model: Model, options: Options
) -> tuple[dict[float, float], list[Selection]]:
    """Each flash's score by its time, and the selections."""
    stopping = Stopping(repetitions=options.repetitions)
    if options.repetitions is None and (live := recording.about.get("stopping")):
        stopping = Stopping(live["threshold"], live["repetitions"])
    scores, selections = {}, []
    for output in run_decoder(SpellerDecoder(model, recording.info, stopping), recording):
        if isinstance(output, FlashScore):
            scores[output.time_s] = output.score
        elif isinstance(output, Selection):
            selections.append(output)
    return scores, selections


def _written(selections: Iterable[Selection], recording: Recording) -> str:
    """The symbols selected, less those that the operator took back."""
    edits = [(own.decided_s, own.symbol) for own in selections if own.symbol]
    edits += [(marker.time_s, "") for marker in recording.markers if marker.text == EDIT_UNDO]
    symbols: list[str] = []
    for _, symbol in sorted(edits):
        symbols = [*symbols, symbol] if symbol else symbols[:-1]
    return "".join(symbols)


def _selection_data(selection: Selection) -> dict[str, Any]:
    return {
        "symbol": selection.symbol,
        "probability": selection.probability,
        "flashes": selection.flashes,
    }


def _by_repetition(accuracies: Iterable[float]) -> str:
    table = ", ".join(f"{count}: {share:.0%}" for count, share in enumerate(accuracies, 1))
    return tr("Letters right by number of repetitions: {table}", table=table)
