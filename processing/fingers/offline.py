"""Movement regression on recordings: calibrate, describe, decode, evaluate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.channels import channel_rows
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.fingers import calibration, features
from processing.fingers.live import Prediction, Regression, targets_of
from processing.fingers.scores import score_lines, summary, target_scores
from processing.fingers.targets import target_rows
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Chunk, Recording

_LEVEL_S = 10
_OTHER_UNIT = 100.0


@dataclass(frozen=True, eq=False)
class Traces:
    """`predicted` and `true` are (targets, steps); `times_s` count from the first sample."""

    times_s: np.ndarray
    predicted: np.ndarray
    true: np.ndarray
    warnings: tuple[str, ...]


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    if options.method not in ("default", calibration.METHOD) or options.window_s:
        raise DataError(
            tr("Regression has one method and its own lags. Leave out --method and --window.")
        )
    names = options.targets or recordings[0].about.get("targets")
    if not names:
        raise DataError(
            tr(
                "Name the channels to predict with --targets. The recording has: {present}.",
                present=", ".join(recordings[0].info.channels),
            )
        )
    return calibration.calibrate(recordings, names, options.progress or (lambda share: None))


def describe(model: Model) -> Findings:
    lines = [
        tr("Cross-validated on five blocks of the recording, 2 s apart:"),
        *score_lines(model.scores),
        *unit_notes(model),
        *model.warnings,
    ]
    if model.settings["simulated"]:
        lines.append(tr("The signal is simulated."))
    return Findings({**model.scores, "bands_hz": model.settings["bands_hz"]}, "\n".join(lines))


def unit_notes(model: Model) -> list[str]:
    if not (names := model.settings.get("typed_eeg")):
        return []
    return [
        tr(
            "Typed as EEG, and so read and predicted in µV like the EEG: {names}.",
            names=", ".join(names),
        )
    ]


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    traces, targets = traces_of(recordings, model), targets_of(model)
    data = {
        "targets": list(targets),
        "times": traces.times_s.round(6).tolist(),
        "predicted": dict(zip(targets, traces.predicted.tolist(), strict=True)),
        "warnings": list(traces.warnings),
    }
    words = tr(
        "Predicted {names} at {count} moments. Add --json for the traces.",
        names=", ".join(targets),
        count=len(traces.times_s),
    )
    return Findings(data, "\n".join([*traces.warnings, words]))


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    targets = targets_of(model)
    for recording in recordings:
        target_rows(targets, recording.info)
    traces, by_target = traces_of(recordings, model), {}
    warnings = list(traces.warnings)
    spans = np.ptp(model.arrays["ranges"], axis=1)
    for name, true, predicted, span in zip(
        targets, traces.true, traces.predicted, spans, strict=True
    ):
        if not (scores := target_scores(true, predicted)):
            warnings.append(tr("{name} is constant, so it cannot be scored.", name=name))
            continue
        by_target[name] = scores
        if not 1 / _OTHER_UNIT < np.ptp(true[np.isfinite(true)]) / span < _OTHER_UNIT:
            warnings.append(
                tr(
                    "{name} barely moves, or is in another unit than at calibration. "
                    "Its squared error means little.",
                    name=name,
                )
            )
    if not by_target:
        raise DataError(
            tr("Every target is constant, so there is nothing to score. Use evoke decode instead.")
        )
    data = summary(by_target)
    return Findings({**data, "warnings": warnings}, "\n".join([*score_lines(data), *warnings]))


def traces_of(recordings: Sequence[Recording], model: Model) -> Traces:
    """The live decoder's predictions, with the files end to end."""
    found: list[Prediction] = []
    elapsed_s, warnings = 0.0, []
    for recording in recordings:
        decoder = Regression(model, recording.info)
        decoder.gain = factor = _unit_factor(recording, model)
        if factor != 1:
            warnings.append(
                tr(
                    "The signal seems to be in another unit than at calibration, "
                    "and was multiplied by {factor:g}.",
                    factor=factor,
                )
            )
        found += [
            Prediction(own.time_s - float(recording.times_s[0]) + elapsed_s, own.values, own.true)
            for own in run_decoder(decoder, recording)
            if isinstance(own, Prediction)
        ]
        elapsed_s += recording.duration_s
    if not found:
        raise DataError(
            tr("The recording has no whole second of usable signal. Choose another recording.")
        )
    return Traces(
        np.array([own.time_s for own in found]),
        np.array([own.values for own in found]).T,
        np.array([own.true for own in found]).T,
        tuple(dict.fromkeys(warnings)),
    )


def _unit_factor(recording: Recording, model: Model) -> float:
    """The power of 1000 that brings the first seconds to the size that calibration saw.

    A reader guesses an unstated unit from all the channels, so targets among them can sway it.
    """
    info, count = recording.info, round(_LEVEL_S * recording.info.rate_hz)
    rows = channel_rows(model.channels, info)
    start = Chunk(recording.samples_uv[rows, :count], recording.times_s[:count])
    measure = features.Amplitudes(model.settings["bands_hz"], info.rate_hz)
    parts = [measure(own.samples, own.fresh) for own in features.Stepper(info.rate_hz)(start)]
    if not parts:
        return 1.0
    bands_uv, usual_uv = np.hstack(parts)[len(rows) :], model.arrays["means"][len(rows) :, None]
    ratios = (usual_uv / np.where(bands_uv > 0, bands_uv, np.nan)).ravel()
    ratios = ratios[ratios > 0]
    return 1000.0 ** round(float(np.log10(np.median(ratios))) / 3) if ratios.size else 1.0
