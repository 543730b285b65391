"""The speller's part of the report."""

from math import ceil

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from app.protocols.speller import SpellerSettings
from app.report.head_maps import weights_figure
from app.report.sections import BLUE, GREY, ORANGE, Picture, Section, model_facts, new_figure
from app.report.separation import separation_figure
from app.report.transcript import Transcript, names_keys
from app.report.verdicts import speller_verdict
from assets.translations import tr
from processing.metrics import bits_per_selection
from processing.model_file import Model
from processing.recording import Recording

MOST_AVERAGES = 8
MOST_COMPONENTS = 3
MOST_QUOTED = 60

verdict = speller_verdict


def advice(model: Model) -> tuple[str, ...]:
    level = speller_verdict(model).level
    if level == "good":
        return (tr("Keep this model. Next time, check it for a minute before spelling."),)
    if level == "warning":
        return (tr("Calibrate on more letters, and remind the person to count each flash."),)
    return (
        tr(
            "Check the electrodes and that the person counts the flashes, then calibrate again. "
            "If that fails too, try the game: it relies on another response."
        ),
    )


def recording_outcome(number: int, recording: Recording) -> str:
    own = Transcript.of(recording.markers, recording.about)
    if own.cued and names_keys(recording.about):
        return tr(
            "Asked for “{cued}”, the subject wrote “{written}”.",
            cued=_shortened(own.cued),
            written=_shortened(own.written),
        )
    if own.judged:
        return tr(
            "Asked for “{cued}”, the subject wrote “{written}”: {right} of {all} right.",
            cued=_shortened(own.cued),
            written=_shortened(own.written),
            right=own.right,
            all=own.judged,
        )
    if own.written:
        return tr("The subject wrote “{written}”.", written=_shortened(own.written))
    return ""


def _shortened(text: str) -> str:
    return text if len(text) <= MOST_QUOTED else text[:MOST_QUOTED] + "…"


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    own = Transcript.of(recording.markers, recording.about)
    facts = (
        (tr("Cued"), own.cued),
        (tr("Written"), own.written),
        (tr("Symbols undone"), str(own.undone or "")),
    )
    return tuple((label, value) for label, value in facts if value)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()


def sections(model: Model) -> tuple[Section, ...]:
    flashes = (_single_flashes(model),) if "roc" in model.arrays else ()
    return _averages(model), _filters(model), _accuracy(model), *flashes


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
    title = tr("Accuracy by repetition")
    if "flashes_per_repetition" in scores:
        title = tr("Accuracy and rate by repetition")
        caption = tr(
            "In one repetition, every row and every column flashes once. The rates assume a "
            "pause of {pause:g} s after each letter. Bits follow Wolpaw's formula.",
            pause=SpellerSettings.pause_s,
        )
    facts = (tr("Single-flash AUC (0.5 is chance)"), f"{scores['auc']:.2f}"), *model_facts(model)
    return Section(title, (basis,), facts, (Picture.of(repetitions_figure(model), caption),))


def repetitions_figure(model: Model) -> Figure:
    """Accuracy, and beside it the rates if the model noted how long a repetition is."""
    scores = model.scores
    accuracies = np.array(scores["accuracy_by_repetition"])
    repetitions = np.arange(1, len(accuracies) + 1)
    curves = {tr("Letters right"): accuracies}
    if flashes := scores.get("flashes_per_repetition"):
        flashing_s = repetitions * flashes * model.settings["evidence"]["interval_s"]
        per_minute = 60 / (flashing_s + SpellerSettings.pause_s)
        bits = [bits_per_selection(share, scores["symbols"]) for share in accuracies]
        curves[tr("Right letters a minute")] = accuracies * per_minute
        curves[tr("Bits a minute")] = bits * per_minute
    figure = new_figure(2.5)
    panels = figure.subplots(1, len(curves), squeeze=False).ravel()
    for axes, (name, values) in zip(panels, curves.items(), strict=True):
        axes.plot(repetitions, values, "o-", color=BLUE, ms=4)
        axes.set(xlabel=tr("Repetitions"), ylim=(0, 1.1 * values.max() or 1))
        axes.set_title(name, fontsize=10)
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
        axes.grid(axis="y", color=GREY, alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylim(0, 1.05)
    panels[0].yaxis.set_major_formatter(PercentFormatter(1))
    return figure


def _single_flashes(model: Model) -> Section:
    names = tr("Target"), tr("Other")
    curves = {tr("AUC {auc:.2f}", auc=model.scores["auc"]): model.arrays["roc"]}
    caption = tr(
        "Single calibration flashes, each scored by a model that had not seen its letter. The "
        "further the curve bends from the diagonal, the better. Each row of the matrix is 100%."
    )
    figure = separation_figure(curves, names, np.array(model.scores["confusion"]))
    return Section(tr("ROC and confusion"), pictures=(Picture.of(figure, caption),))
