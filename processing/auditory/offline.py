"""Selection by ear on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Sequence
from dataclasses import replace

from assets.translations import tr
from processing.auditory.rounds import ANSWER, COUNT, Round, rounds_of, spelled
from processing.auditory.stored import PARADIGM, as_speller
from processing.errors import DataError
from processing.model_file import Model
from processing.p300 import offline as speller
from processing.p300.decisions import Selection
from processing.p300.rerun import rerun
from processing.paradigms import Findings, Options
from processing.recording import Recording

LEAST_ROUNDS = 3


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    cued = _cued(recordings)
    if cued < LEAST_ROUNDS:
        raise DataError(
            tr(
                "Too little to calibrate on: the wanted sound is known in {count} finished "
                "selection(s). Record a calibration of at least {needed}.",
                count=cued,
                needed=LEAST_ROUNDS,
            )
        )
    model = speller.calibrate(recordings, options)
    warnings = [
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in model.scores["left_out"].items()
    ]
    if not model.scores["better_than_chance"]:
        warnings.append(
            tr(
                "This model is no better than chance: no response to the sounds was found. Check "
                "the electrodes and that the person hears and counts, then calibrate again."
            )
        )
    return replace(model, paradigm=PARADIGM, warnings=tuple(warnings))


def describe(model: Model) -> Findings:
    scores = model.scores
    lines = [
        *model.warnings,
        tr(
            "Expect {accuracy:.0%} of choices among {count} right, after {sounds:.0f} sounds each.",
            accuracy=scores["expected_accuracy"],
            count=scores["symbols"],
            sounds=scores["expected_flashes"],
        ),
        tr("Cross-validated AUC of {method}: {auc:.3f}", method=model.method, auc=scores["auc"]),
    ]
    return Findings({**scores, "warnings": list(model.warnings)}, "\n".join(lines))


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    _cued(recordings)
    result = rerun(recordings, as_speller(model), options)
    decided: list[tuple[Round, Selection]] = [
        (replace(own, result=selection.symbol), selection)
        for each in result.transcripts
        for own in rounds_of(each.recording.markers)
        if (selection := each.selections.get(own.started_s))
    ]
    rounds = [own for own, _ in decided]
    answered = [own for own in rounds if own.stage in (ANSWER, COUNT)]
    data = {
        "answers": [own.result for own in answered],
        "text": spelled(rounds),
        "selections": [
            {"symbol": own.symbol, "probability": own.probability, "flashes": own.flashes}
            for _, own in decided
        ],
        # Zero lies between the two classes.
        "scores": [
            scores.get(marker.time_s, 0.0)
            for each, scores in zip(result.transcripts, result.scores, strict=True)
            for marker in each.recording.markers
            if marker.kind == "flash"
        ],
    }
    lines = [f"{own.question} {own.meaning(own.result)}".strip() for own in answered]
    words = "\n".join(filter(None, [*lines, spelled(rounds)]))
    return Findings(data, words or tr("Nothing was selected"))


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    if not _cued(recordings):
        raise DataError(
            tr("The recording has no known answers to score against. Use evoke decode on it.")
        )
    found = speller.evaluate(recordings, as_speller(model), options).data
    data = {key: value for key, value in found.items() if key not in ("cues", "text", "letters")}
    lines = [tr("AUC of {method}: {auc:.3f}", method=model.method, auc=data["auc"])]
    if "accuracy" in data:
        lines.append(
            tr(
                "{accuracy:.0%} of {count} choices right, after {sounds:.0f} sounds each.",
                accuracy=data["accuracy"],
                count=len(data["selections"]),
                sounds=data["mean_flashes"],
            )
        )
    return Findings(data, "\n".join(lines))


def _cued(recordings: Sequence[Recording]) -> int:
    """How many selections have a known answer. Refuses a recording of another task."""
    if not all(any(marker.kind == "sound" for marker in own.markers) for own in recordings):
        raise DataError(
            tr("A recording has no sounds. Give only recordings of auditory selection.")
        )
    return sum(bool(own.cue) for each in recordings for own in rounds_of(each.markers))
