"""The spaceship's part of the report."""

from collections.abc import Sequence

import numpy as np

from app.report.game_log import GameLog
from app.report.sections import Picture, Section, model_facts
from app.report.ssvep_figures import (
    auc_figure,
    class_label,
    confusion_figure,
    course_figure,
    spectra_figure,
)
from app.report.verdicts import game_verdict
from assets.translations import tr
from processing.markers import frequency_name
from processing.model_file import Model
from processing.recording import Recording


def outcome(model: Model, recordings: Sequence[Recording]) -> tuple[str, ...]:
    games = (_game_sentence(number, own) for number, own in enumerate(recordings, 1))
    return game_verdict(model).text, *model.scores.get("advice", ()), *filter(None, games)


def sections(model: Model) -> tuple[Section, ...]:
    if "auc" not in model.scores:
        return (Section(tr("Decoder"), facts=_decoder_facts(model)),)
    return _spectra(model), _accuracy(model)


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    log = GameLog.of(recording.markers)
    if log is None:
        return ()
    by_keyboard = recording.about.get("task") == "keyboard"
    return (
        (tr("Played by"), tr("Keyboard, not EEG") if by_keyboard else tr("Gaze")),
        (tr("Hits"), str(len(log.hits))),
        (tr("Shots"), str(len(log.shots))),
        (tr("Time of play"), _time(log)),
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


def _game_sentence(number: int, recording: Recording) -> str:
    log = GameLog.of(recording.markers)
    if log is None:
        return ""
    name = {"keyboard": tr("Keyboard game"), "practice": tr("Practice")}.get(
        str(recording.about.get("task")), tr("Game")
    )
    told = {"game": name, "number": number, "hits": len(log.hits), "time": _time(log)}
    if log.finished:
        return tr("{game} (recording {number}): finished in {time}, with {hits} hit(s).", **told)
    return tr("{game} (recording {number}): stopped after {time}, with {hits} hit(s).", **told)


def _time(log: GameLog) -> str:
    minutes, seconds = divmod(round(log.elapsed_s), 60)
    return tr("{minutes} min {seconds} s", minutes=minutes, seconds=seconds)


def _spectra(model: Model) -> Section:
    caption = tr(
        "The EEG's spectrum while the subject looked at each target. A good response is a peak "
        "above the resting line, at the target's frequency or at a harmonic."
    )
    return Section(tr("Spectra"), pictures=(Picture.of(spectra_figure(model), caption),))


def _accuracy(model: Model) -> Section:
    scores, classes = model.scores, model.scores["classes"]
    basis = tr(
        "Estimated from {trials} calibration trials, each scored by a model that had not seen it.",
        trials=scores["trials"],
    )
    pictures = (
        Picture.of(
            auc_figure(classes, [scores["auc_by_class"][name] for name in classes]),
            tr("How well each class stands out from the others: 1 is perfect, 0.5 is chance."),
        ),
        Picture.of(
            confusion_figure(classes, np.array(scores["confusion"])),
            tr("What each class was decoded as. The diagonal is right, and each row is 100%."),
        ),
    )
    facts = (
        (tr("Mean AUC (0.5 is chance)"), f"{scores['auc']:.2f}"),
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
