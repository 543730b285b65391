"""The error detector on recordings: what `calibrate`, `decode` and `evaluate` report."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, cast

import numpy as np

from assets.translations import tr
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.errp.detector import FEEDBACK, ErrorDetector, ErrorVerdict
from processing.errp.labels import is_wrong, require_both_kinds
from processing.errp.rates import measured_rates, rates_text
from processing.markers import Marker
from processing.metrics import auc
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Recording


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    # Imported here, so that decoding does not wait for scikit-learn to load.
    from processing.errp import calibration

    return calibration.calibrate(recordings, options.method, options.progress)


def describe(model: Model) -> Findings:
    scores = model.scores
    headline = tr(
        "Cross-validated AUC of {method}: {auc:.3f}", method=model.method, auc=scores["auc"]
    )
    lines = [*model.warnings, headline, rates_text(scores)]
    return Findings({**scores, "warnings": list(model.warnings)}, "\n".join(lines))


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    """Blind to the labels, it can count repeats. Its other rates are the calibration's."""
    verdicts = [verdict for _, verdict in _judged(recordings, model)]
    flagged, warnings = sum(own.is_error for own in verdicts), _losses(verdicts)
    data = {
        "scores": [own.score for own in verdicts],
        "verdicts": [asdict(own) for own in verdicts],
        "p_repeat": flagged / len(verdicts),
        **{name: model.scores[name] for name in ("e", "c", "f", "p_err")},
        "warnings": warnings,
    }
    lines = [
        tr(
            "Results that drew an error potential: {count} of {all} ({share:.0%}).",
            count=flagged,
            all=len(verdicts),
            share=data["p_repeat"],
        ),
        tr("The detector's calibration found this:"),
        rates_text(model.scores),
    ]
    return Findings(data, "\n".join([*lines, *warnings]))


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    """A result whose EEG was lost counts as passed, as it would live."""
    require_both_kinds(recordings)
    known = [own for own in _judged(recordings, model) if is_wrong(own[0]) is not None]
    wrong = np.array([is_wrong(marker) for marker, _ in known])
    scores = np.array([verdict.score for _, verdict in known])
    data: dict[str, Any] = {
        "auc": auc(wrong, scores),
        **measured_rates(wrong, scores > 0),
        "results": len(wrong),
        "errors": int(wrong.sum()),
        "warnings": _losses([verdict for _, verdict in known]),
    }
    headline = tr("AUC of {method}: {auc:.3f}", method=model.method, auc=data["auc"])
    return Findings(data, "\n".join([headline, rates_text(data), *data["warnings"]]))


def _judged(recordings: Sequence[Recording], model: Model) -> list[tuple[Marker, ErrorVerdict]]:
    judged = []
    for recording in recordings:
        outputs = run_decoder(ErrorDetector(model, recording.info), recording)
        verdicts = {own.time_s: own for own in cast(list[ErrorVerdict], list(outputs))}
        judged += [
            (marker, verdicts.get(marker.time_s, ErrorVerdict(marker.time_s, 0.0, False)))
            for marker in recording.markers
            if marker.kind == FEEDBACK
        ]
    if not judged:
        raise DataError(
            tr(
                "The recording has no feedback/ markers for the error detector to judge. "
                "If they go by other names, rename them with --marker OLD=NEW."
            )
        )
    return judged


def _losses(verdicts: Sequence[ErrorVerdict]) -> list[str]:
    lost = sum(own.score == 0 for own in verdicts)
    return [tr("Results passed unjudged for want of signal: {count}.", count=lost)] if lost else []
