"""The error detector's part of the report."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from app.notice import Notice
from app.report.sections import BLUE, GREY, ORANGE, Picture, Section, model_facts, new_figure
from app.report.separation import separation_figure
from assets.translations import tr
from processing.errp.detector import FEEDBACK
from processing.errp.labels import is_wrong
from processing.errp.rates import break_even, p_err, p_repeat
from processing.model_file import Model
from processing.recording import Recording

GOOD_AUC = 0.8
MOST_AVERAGES = 2


def verdict(model: Model) -> Notice:
    scores = model.scores
    if not scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration found no response to wrong results."))
    good = scores["auc"] >= GOOD_AUC
    words = tr(
        "{grade}: the detector catches about {f:.0%} of wrong results, "
        "and passes {c:.0%} of right ones.",
        grade=tr("Good") if good else tr("Weak"),
        f=scores["f"],
        c=scores["c"],
    )
    return Notice("good" if good else "warning", words)


def advice(model: Model) -> tuple[str, ...]:
    scores = model.scores
    if not scores["better_than_chance"] or not scores["f"]:
        return (tr("Leave the error detector off, or calibrate it again on more results."),)
    return (
        tr(
            "The error detector can speed writing only if more than {share:.0%} of selections "
            "are wrong without it.",
            share=math.floor(100 * break_even(scores["c"], scores["f"])) / 100,
        ),
    )


def recording_outcome(number: int, recording: Recording) -> str:
    return ""


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    if any(marker.kind == "movement" for marker in recording.markers):
        return ()  # That task tallies its results itself.
    labels = [is_wrong(marker) for marker in recording.markers if marker.kind == FEEDBACK]
    counts = (tr("Results shown"), len(labels)), (tr("Known to be wrong"), labels.count(True))
    return tuple((label, str(count)) for label, count in counts if count)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()


def sections(model: Model) -> tuple[Section, ...]:
    return _averages(model), _detection(model), _effect(model)


def _averages(model: Model) -> Section:
    caption = tr(
        "Filtered EEG after wrong and right results, at the front and centre of the head. "
        "The gap between the two lines is the error potential."
    )
    return Section(tr("Error potential"), pictures=(Picture.of(averages_figure(model), caption),))


def averages_figure(model: Model) -> Figure:
    """A model lists its fronto-central channels first."""
    names, arrays = model.channels[:MOST_AVERAGES], model.arrays
    times_ms = 1000 * arrays["average_times_s"]
    figure = new_figure(2.7)
    panels = figure.subplots(1, len(names), sharey=True, squeeze=False)[0]
    for row, axes in enumerate(panels):
        axes.plot(times_ms, arrays["average_error"][row], color=ORANGE, label=tr("Wrong result"))
        axes.plot(
            times_ms, arrays["average_correct"][row], "--", color=BLUE, label=tr("Right result")
        )
        axes.axhline(0, color=GREY, linewidth=0.4)
        axes.set_title(names[row][:20], fontsize=10, parse_math=False)
        axes.set_xlabel(tr("Time after the result (ms)"))
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("µV")
    panels[-1].legend(frameon=False, fontsize=9)
    return figure


def _detection(model: Model) -> Section:
    scores = model.scores
    c, f = scores["c"], scores["f"]
    basis = tr(
        "Estimated from {results} results, {errors} of them wrong, each judged by a detector that "
        "had not seen it. With few wrong results the estimate is rough.",
        results=scores["results"],
        errors=scores["errors"],
    )
    facts = (
        (tr("Right results passed (c)"), f"{c:.0%}"),
        (tr("Wrong results caught (f)"), f"{f:.0%}"),
        *model_facts(model),
    )
    figure = separation_figure(
        {tr("AUC {auc:.2f}", auc=scores["auc"]): model.arrays["roc"]},
        (tr("Wrong result"), tr("Right result")),
        np.array([[f, 1 - f], [1 - c, c]]),
    )
    caption = tr(
        "The further the curve bends from the diagonal, the better. Each row of the matrix is 100%."
    )
    return Section(tr("Detection of errors"), (basis,), facts, (Picture.of(figure, caption),))


def _effect(model: Model) -> Section:
    scores = model.scores
    facts = (
        (tr("Wrong results in calibration (e)"), f"{scores['e']:.0%}"),
        (tr("Wrong among those accepted (P_err)"), f"{scores['p_err']:.0%}"),
        (tr("Results to repeat (P_repeat)"), f"{scores['p_repeat']:.0%}"),
    )
    caption = tr(
        "What this person's c and f predict for a decoder with any error rate. "
        "The dots are the calibration's."
    )
    picture = Picture.of(effect_figure(model), caption)
    return Section(tr("What the detector changes"), facts=facts, pictures=(picture,))


def effect_figure(model: Model) -> Figure:
    scores = model.scores
    rates = np.linspace(0, max(0.5, scores["e"]), 51)
    figure = new_figure(2.8)
    axes = figure.subplots()
    axes.plot(rates, rates, ":", color=GREY, label=tr("Errors without the detector"))
    for formula, name, colour, dashes in (
        (p_err, tr("Errors with the detector"), ORANGE, "-"),
        (p_repeat, tr("Results to repeat"), BLUE, "--"),
    ):
        shares = [formula(e, scores["c"], scores["f"]) for e in (scores["e"], *rates)]
        axes.plot(rates, shares[1:], dashes, color=colour, label=name)
        axes.plot(scores["e"], shares[0], "o", color=colour)
    axes.set(xlabel=tr("The decoder's error rate (e)"), xlim=(0, rates[-1]), ylim=(0, None))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(frameon=False, fontsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    return figure
