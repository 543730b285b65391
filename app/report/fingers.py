"""Movement regression's part of the report."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from app.report.fingers_words import verdict
from app.report.sections import BLUE, INK, Picture, Section, model_facts, new_figure
from assets.translations import tr
from processing.fingers.features import STEP_S
from processing.fingers.live import PARADIGM, targets_of
from processing.fingers.offline import unit_notes
from processing.fingers.recorded import recorded_traces
from processing.fingers.scores import score_words, summary, target_scores
from processing.model_file import Model
from processing.recording import Recording

__all__ = ["verdict"]

_MOST_TRACES = 8
_SHOWN_S = 60.0


def advice(model: Model) -> tuple[str, ...]:
    if verdict(model).level == "good":
        return (tr("Keep this model."),)
    return (
        tr(
            "Check that the sensors follow the movement, and calibrate for longer. Single fingers "
            "need a grid on the motor cortex, sampled at 400 Hz or more: scalp EEG seldom does."
        ),
    )


def sections(model: Model) -> tuple[Section, ...]:
    targets, (true, predicted) = targets_of(model), model.arrays["held_out"]
    table = (
        (tr("Target"), tr("Correlation"), tr("Squared error"), tr("Relative error")),
        *(
            (
                name,
                f"{own['correlation']:.2f}",
                f"{own['squared_error']:.3g}",
                f"{own['relative_error']:.0%}",
            )
            for name, own in model.scores["targets"].items()
        ),
    )
    basis = tr(
        "The calibration was cut into five blocks, 2 s apart, and each was predicted by a model "
        "made from the others. Always guessing the mean would give a relative error of 100%."
    )
    bands = [f"{low:.0f}–{high:.0f} Hz" for low, high in model.settings["bands_hz"]]
    facts = ((tr("Features"), ", ".join([tr("Slow potentials"), *bands])), *model_facts(model))
    picture = Picture.of(
        _traces_figure(targets, STEP_S * np.arange(true.shape[1]), true, predicted),
        tr(
            "The end of the calibration, predicted by models that had not seen it. "
            "A break in the lines separates two blocks."
        ),
    )
    sentences = (basis, *unit_notes(model))
    return (Section(tr("Predicted movement"), sentences, facts, (picture,), table=table),)


def recording_outcome(number: int, recording: Recording) -> str:
    if not (scores := _scores(recording)):
        return ""
    words = tr(
        "Movement (recording {number}): the prediction followed it with a mean correlation of "
        "{correlation:.2f}.",
        number=number,
        correlation=summary(scores)["correlation"],
    )
    if recording.about.get("task") == "replay":
        words += " " + tr("This replay flatters the model if it was calibrated on the same signal.")
    return words


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    facts = [(name, score_words(own)) for name, own in _scores(recording).items()]
    cue, hits = "", []
    for marker in recording.markers if recording.about.get("paradigm") == PARADIGM else ():
        if marker.kind == "fingers":
            cue = marker.value
        elif marker.kind == "result" and cue:
            hits.append(marker.value == cue)
            cue = ""
    if hits:
        facts.append((tr("The cued finger moved most"), f"{sum(hits)} / {len(hits)}"))
    return tuple(facts)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    if not (traces := recorded_traces(recording)):
        return ()
    shown = traces.times_s < traces.times_s[0] + _SHOWN_S
    figure = _traces_figure(
        recording.about["targets"],
        traces.times_s[shown],
        traces.true[:, shown],
        traces.predicted[:, shown],
    )
    return (Picture.of(figure, tr("Predicted against true movement, for the first minute.")),)


def _scores(recording: Recording) -> dict[str, dict[str, float]]:
    if not (traces := recorded_traces(recording)):
        return {}
    found = map(target_scores, traces.true, traces.predicted)
    return {name: own for name, own in zip(recording.about["targets"], found, strict=True) if own}


def _traces_figure(
    names: Sequence[str], times_s: np.ndarray, true: np.ndarray, predicted: np.ndarray
) -> Figure:
    count = min(len(names), _MOST_TRACES)
    figure = new_figure(0.9 + 0.7 * max(count, 2))
    panels = figure.subplots(count, 1, sharex=True, squeeze=False).ravel()
    for row, axes in enumerate(panels):
        axes.plot(times_s, true[row], color=INK, linewidth=2, alpha=0.35, label=tr("True"))
        axes.plot(times_s, predicted[row], color=BLUE, linewidth=0.9, label=tr("Predicted"))
        axes.set_ylabel(names[row][:12], parse_math=False)
        axes.margins(x=0)
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel(tr("Time (s)"))
    figure.legend(handles=panels[0].lines, loc="outside upper right", ncols=2, frameon=False)
    return figure
