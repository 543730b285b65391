"""The spaceship's part of the report."""

import numpy as np

from app.report.game_log import GameLog
from app.report.head_maps import weights_figure
from app.report.sections import Picture, Section, duration_text, model_facts
from app.report.separation import separation_figure
from app.report.ssvep_figures import class_label, course_figure, spectra_figure
from app.report.verdicts import game_verdict
from assets.translations import tr
from processing.markers import frequency_name
from processing.model_file import Model
from processing.recording import Recording

verdict = game_verdict


def advice(model: Model) -> tuple[str, ...]:
    if "advice" not in model.scores:
        return (tr("Calibrate: the ship then follows the gaze better, and can tell rest."),)
    return tuple(model.scores["advice"])


def sections(model: Model) -> tuple[Section, ...]:
    if "auc" not in model.scores:
        return (Section(tr("Decoder"), facts=_decoder_facts(model)),)
    maps = (_head_maps(model),) if "response_db" in model.arrays else ()
    return _spectra(model), *maps, _accuracy(model)


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    log = GameLog.of(recording.markers)
    if log is None:
        return ()
    by_keyboard = recording.about.get("task") == "keyboard"
    return (
        (tr("Played by"), tr("Keyboard, not EEG") if by_keyboard else tr("Gaze")),
        (tr("Hits"), str(len(log.hits))),
        (tr("Shots"), str(len(log.shots))),
        (tr("Time of play"), duration_text(log.elapsed_s)),
        (tr("Finished"), tr("Yes") if log.finished else tr("No")),
    )


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    log = GameLog.of(recording.markers)
    if log is None:
        return ()
    caption = tr(
        "Where the ship pointed. A shot hits while the line is inside a target's band. "
        "A line that swings through a band and back shows overshooting."
    )
    return (Picture.of(course_figure(log), caption),)


def recording_outcome(number: int, recording: Recording) -> str:
    log = GameLog.of(recording.markers)
    if log is None:
        return ""
    name = {"keyboard": tr("Keyboard game"), "practice": tr("Practice")}.get(
        str(recording.about.get("task")), tr("Game")
    )
    told = {
        "game": name,
        "number": number,
        "hits": len(log.hits),
        "time": duration_text(log.elapsed_s),
    }
    if log.finished:
        return tr("{game} (recording {number}): finished in {time}, with {hits} hit(s).", **told)
    return tr("{game} (recording {number}): stopped after {time}, with {hits} hit(s).", **told)


def _spectra(model: Model) -> Section:
    caption = tr(
        "The EEG's spectrum while the subject looked at each target. A good response is a peak "
        "above the resting line, at the target's frequency or at a harmonic."
    )
    return Section(tr("Spectra"), pictures=(Picture.of(spectra_figure(model), caption),))


def _head_maps(model: Model) -> Section:
    names = [*map(class_label, model.scores["classes"])]
    rows = [(tr("Looking at"), model.arrays["response_db"])]
    caption = tr("Where on the scalp each target's frequency gains power over rest.")
    picture = Picture.of(weights_figure(model.channels, rows, names), caption)
    return Section(tr("Head maps"), pictures=(picture,))


def _accuracy(model: Model) -> Section:
    scores, classes = model.scores, model.scores["classes"]
    basis = tr(
        "Estimated from {trials} calibration trials, each scored by a model that had not seen it.",
        trials=scores["trials"],
    )
    names = [*map(class_label, classes)]
    aucs = [
        f"{name} ({scores['auc_by_class'][own]:.2f})"
        for name, own in zip(names, classes, strict=True)
    ]
    curves = dict(zip(aucs, model.arrays.get("roc", ()), strict=False))
    caption = tr(
        "Each ROC curve sets one class against the others, with its AUC. The matrix shows what "
        "each class was decoded as: the diagonal is right, and each row is 100%."
    )
    if not curves:
        caption = tr("What each class was decoded as. The diagonal is right, and each row is 100%.")
    pictures = (
        Picture.of(separation_figure(curves, names, np.array(scores["confusion"])), caption),
    )
    facts = (
        (tr("Mean AUC (0.5 is chance)"), f"{scores['auc']:.2f}"),
        (tr("AUC by class"), ", ".join(aucs)),
        (
            tr("Windows right ({chance:.0%} is chance)", chance=1 / len(classes)),
            f"{scores['accuracy']:.0%}",
        ),
        *_decoder_facts(model),
    )
    return Section(tr("Accuracy by class"), (basis,), facts, pictures)


def _decoder_facts(model: Model) -> tuple[tuple[str, str], ...]:
    names = map(frequency_name, model.settings["frequencies_hz"])
    return (
        (tr("Frequencies"), ", ".join(map(class_label, names))),
        (tr("Window"), tr("{seconds:g} s", seconds=model.settings["window_s"])),
        *model_facts(model),
    )
