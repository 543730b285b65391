"""The part of the report on selection by ear."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from app.report.auditory_words import outcome, result_text, verdict
from app.report.p300 import averages_figure
from app.report.sections import BLUE, GREY, Picture, Section, model_facts, new_figure
from assets.translations import tr
from processing.auditory.rounds import ANSWER, COUNT, Round, rounds_of
from processing.model_file import Model
from processing.recording import Recording

__all__ = ["verdict"]


def advice(model: Model) -> tuple[str, ...]:
    if verdict(model).level == "good":
        return (tr("Keep this model. Before a question that matters, ask the known questions."),)
    return (
        tr(
            "Check that the person hears every sound and can tell them apart. Then calibrate "
            "again with fewer sounds, or at a slower pace."
        ),
    )


def sections(model: Model) -> tuple[Section, ...]:
    averages = Picture.of(
        _averages_figure(model),
        tr(
            "Filtered EEG after the sound that was counted, and after the others. "
            "The decoder relies on the gap between the two lines."
        ),
    )
    basis = tr(
        "Estimated from {rounds} calibration rounds, each scored by a model that had not seen it.",
        rounds=model.scores["letters"],
    )
    facts = (tr("Single-sound AUC (0.5 is chance)"), f"{model.scores['auc']:.2f}")
    accuracy = Picture.of(
        _accuracy_figure(model),
        tr("In one repetition, every sound is played once. The dashed line is chance."),
    )
    return (
        Section(tr("Average responses"), pictures=(averages,)),
        Section(tr("Accuracy by repetition"), (basis,), (facts, *model_facts(model)), (accuracy,)),
    )


def recording_outcome(number: int, recording: Recording) -> str:
    words = outcome(_chosen(recording))
    return words and tr("Recording {number}, by ear. {outcome}", number=number, outcome=words)


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    if not any(marker.kind == "sound" for marker in recording.markers):
        return ()
    rounds = _chosen(recording)
    facts = [(tr("Outcome"), outcome(rounds))] if rounds else []
    facts += [
        (own.question or " / ".join(map(own.meaning, own.names)), result_text(own))
        for own in rounds
        if own.stage == ANSWER
    ]
    if latency_ms := recording.about.get("settings", {}).get("latency_ms"):
        facts.append((tr("Sound latency"), tr("{latency:.0f} ms, allowed for", latency=latency_ms)))
    return tuple(facts)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()


def _chosen(recording: Recording) -> list[Round]:
    return [own for own in rounds_of(recording.markers) if own.stage != COUNT]


def _averages_figure(model: Model) -> Figure:
    """The speller's figure, in the words of sounds."""
    figure = averages_figure(model)
    names = tr("Counted sound"), tr("Other sounds")
    for text, name in zip(figure.legends[0].get_texts(), names, strict=True):
        text.set_text(name)
    figure.supxlabel(tr("Time after the sound (ms)"), fontsize=10)
    return figure


def _accuracy_figure(model: Model) -> Figure:
    accuracies = model.scores["accuracy_by_repetition"]
    figure = new_figure(2.3)
    axes = figure.subplots()
    axes.plot(np.arange(len(accuracies)) + 1, accuracies, "o-", color=BLUE, ms=4)
    axes.axhline(1 / model.scores["symbols"], color=GREY, linestyle="--", linewidth=1)
    axes.set(xlabel=tr("Repetitions"), ylabel=tr("Choices right"), ylim=(0, 1.05))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    return figure
