"""The movement task's part of the report."""

import numpy as np
from matplotlib.figure import Figure

from app.report.movement_words import tally_facts, verdict
from app.report.sections import BLUE, GREY, ORANGE, Picture, Section, model_facts, new_figure
from app.report.separation import separation_figure
from assets.translations import tr
from processing.imagery.classifier import epoching_for
from processing.imagery.tally import Tally
from processing.model_file import Model
from processing.recording import Recording
from stimuli.movement.commands import speed_name

__all__ = ["verdict"]

_MOST_PANELS = 4
_LINES = (("-", BLUE), ("--", ORANGE), (":", GREY))


def advice(model: Model) -> tuple[str, ...]:
    if verdict(model).level == "good":
        return (tr("Keep this model."),)
    return (
        tr("Check C3 and Cz, and practise starting each movement just as the disc turns green."),
    )


def sections(model: Model) -> tuple[Section, ...]:
    scores, names = model.scores, [*map(speed_name, model.settings["classes"])]
    basis = tr(
        "Estimated from {trials} calibration trials, each scored by a model that had not seen it.",
        trials=scores["trials"],
    )
    facts = (
        (tr("Mean AUC (0.5 is chance)"), f"{scores['auc']:.2f}"),
        (tr("Trials right"), f"{scores['accuracy']:.0%}"),
        *model_facts(model),
    )
    averages = Picture.of(
        _averages_figure(model, names),
        tr("The average EEG after the go signal. The more the lines differ in shape, the better."),
    )
    confusion = Picture.of(
        separation_figure({}, names, np.array(scores["confusion"])),
        tr("What each class was decoded as. The diagonal is right, and each row is 100%."),
    )
    return (
        Section(tr("Slow potentials"), pictures=(averages,)),
        Section(tr("Accuracy by class"), (basis,), facts, (confusion,)),
    )


def recording_outcome(number: int, recording: Recording) -> str:
    tally = Tally.of(recording.markers)
    if not tally.shown:
        return ""
    return tr(
        "Movements (recording {number}): {accepted} of {shown} results were accepted, "
        "{accepted_wrong} of them wrong.",
        number=number,
        **vars(tally),
    )


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    tally = Tally.of(recording.markers)
    return tally_facts(tally) if tally.shown else ()


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()


def _averages_figure(model: Model, names: list[str]) -> Figure:
    """The channels on which the classes differ most."""
    averages_uv = model.arrays["averages_uv"]
    rows = sorted(np.argsort(-averages_uv.var(axis=0).sum(axis=1))[:_MOST_PANELS])
    figure, times_s = new_figure(2.8), epoching_for(model.settings["window_s"]).times_s
    panels = figure.subplots(1, len(rows), sharey=True, squeeze=False).ravel()
    for axes, row in zip(panels, rows, strict=True):
        for number, name in enumerate(names):
            style, colour = _LINES[number % len(_LINES)]
            axes.plot(times_s, averages_uv[number, row], style, color=colour, label=name)
        axes.set_title(model.channels[row][:20], fontsize=10, parse_math=False)
        axes.set_xlabel(tr("Time (s)"))
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("µV")
    figure.legend(panels[0].lines, names, loc="outside upper center", ncols=4, frameon=False)
    return figure
