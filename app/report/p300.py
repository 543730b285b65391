"""The speller's part of the report."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from app.report.head_maps import weights_figure
from app.report.sections import BLUE, GREY, ORANGE, Picture, Section, model_facts, new_figure
from app.report.transcript import Transcript
from app.report.verdicts import speller_verdict
from assets.translations import tr
from processing.model_file import Model
from processing.recording import Recording

MOST_AVERAGES = 8
MOST_COMPONENTS = 3


def outcome(model: Model, recordings: Sequence[Recording]) -> tuple[str, ...]:
    sentences = [speller_verdict(model).text]
    for recording in recordings:
        own = Transcript.of(recording.markers)
        if own.judged:
            sentences.append(
                tr(
                    "Asked for “{cued}”, the subject wrote “{written}”: {right} of {all} right.",
                    cued=own.cued,
                    written=own.written,
                    right=own.right,
                    all=own.judged,
                )
            )
        elif own.written:
            sentences.append(tr("The subject wrote “{written}”.", written=own.written))
    return tuple(sentences)


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    own = Transcript.of(recording.markers)
    facts = (
        (tr("Cued"), own.cued),
        (tr("Written"), own.written),
        (tr("Symbols undone"), str(own.undone or "")),
    )
    return tuple((label, value) for label, value in facts if value)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()


def sections(model: Model) -> tuple[Section, ...]:
    return _averages(model), _filters(model), _accuracy(model)


def _averages(model: Model) -> Section:
    caption = tr(
        "Filtered EEG after flashes of the wanted symbol, and after the others. "
        "The speller relies on the gap between the two lines."
    )
    sentences: tuple[str, ...] = ()
    if len(model.channels) > MOST_AVERAGES:
        sentences = (
            tr(
                "These are the {shown} of {all} channels on which the averages differ most.",
                shown=MOST_AVERAGES,
                all=len(model.channels),
            ),
        )
    picture = Picture.of(averages_figure(model), caption)
    return Section(tr("Average responses"), sentences, pictures=(picture,))


def averages_figure(model: Model) -> Figure:
    target_uv, other_uv = model.arrays["average_target"], model.arrays["average_other"]
    times_ms = 1000 * model.arrays["average_times_s"]
    shown = np.sort(np.argsort(-np.square(target_uv - other_uv).sum(axis=1))[:MOST_AVERAGES])
    columns = min(4, len(shown))
    rows = ceil(len(shown) / columns)
    figure = new_figure(0.7 + 1.8 * rows)
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
    for axes, channel in zip(panels, shown, strict=False):
        axes.axhline(0, color=GREY, linewidth=0.4)
        axes.plot(times_ms, target_uv[channel], color=ORANGE, label=tr("Target flashes"))
        axes.plot(times_ms, other_uv[channel], "--", color=BLUE, lw=1.1, label=tr("Other flashes"))
        axes.set_title(model.channels[channel][:20], fontsize=10, parse_math=False)
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=8)
    for axes in panels[len(shown) :]:
        axes.set_axis_off()
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2, frameon=False
    )
    figure.supxlabel(tr("Time after the flash (ms)"), fontsize=10)
    figure.supylabel("µV", fontsize=10)
    return figure


def _filters(model: Model) -> Section:
    rows = [
        (tr("Filter"), model.arrays["spatial_filters"][:MOST_COMPONENTS]),
        (tr("Pattern"), model.arrays["spatial_patterns"][:MOST_COMPONENTS]),
    ]
    caption = tr(
        "A filter weighs the channels to bring out the response and cancel noise. "
        "Its pattern, below it, shows where on the scalp that response appears."
    )
    picture = Picture.of(weights_figure(model.channels, rows), caption)
    return Section(tr("Spatial filters"), pictures=(picture,))


def _accuracy(model: Model) -> Section:
    scores = model.scores
    caption = tr("In one repetition, every row and every column flashes once.")
    if scores["letters"]:
        basis = tr(
            "Estimated from {letters} calibration letters, each scored by a model that had not "
            "seen it. With few letters the estimate is rough.",
            letters=scores["letters"],
        )
    else:
        basis = tr("The calibration had no letters, so this is projected from held-out flashes.")
    facts = (tr("Single-flash AUC (0.5 is chance)"), f"{scores['auc']:.2f}"), *model_facts(model)
    picture = Picture.of(accuracy_figure(scores["accuracy_by_repetition"]), caption)
    return Section(tr("Accuracy by repetition"), (basis,), facts, (picture,))


def accuracy_figure(accuracies: Sequence[float]) -> Figure:
    figure = new_figure(2.7)
    axes = figure.subplots()
    repetitions = range(1, len(accuracies) + 1)
    axes.plot(repetitions, accuracies, "o-", color=BLUE)
    axes.set(xlabel=tr("Repetitions"), ylabel=tr("Letters right"), ylim=(0, 1.05))
    axes.xaxis.set_major_locator(MaxNLocator(16, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y", color=GREY, alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    return figure
