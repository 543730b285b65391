"""Motor imagery's part of the report."""

import numpy as np

from app.report.imagery_figures import confusion_figure, course_figure, patterns_figure
from app.report.imagery_words import trial_outcomes, verdict
from app.report.sections import Picture, Section, model_facts
from assets.translations import tr
from processing.imagery.rhythms.course import MuCourse, mu_course
from processing.model_file import Model
from processing.recording import Recording
from stimuli.imagery.commands import class_name, in_order

__all__ = ["verdict"]

_ENOUGH_TRIALS = 30
"""Of each class."""


def advice(model: Model) -> tuple[str, ...]:
    if verdict(model).level == "good":
        return (tr("Practise with the feedback bar, and then try Hex-o-Spell."),)
    classes, scores = model.settings["classes"], model.scores
    sentences = [
        tr(
            "Check C3, Cz and C4. Ask the subject to imagine the feeling of the movement, "
            "not the sight of it, for as long as the cue stays."
        )
    ]
    if not scores["better_than_chance"]:
        sentences.append(
            tr("Many people gain no control by imagery. If it fails again, try another activity.")
        )
    elif len(classes) > 2:
        worst = classes[int(np.diagonal(scores["confusion"]).argmin())]
        sentences.append(
            tr("The class read worst is “{name}”. Try without it.", name=class_name(worst))
        )
    if scores["trials"] < _ENOUGH_TRIALS * len(classes):
        sentences.append(tr("Calibrate with {count} trials of each class.", count=_ENOUGH_TRIALS))
    return tuple(sentences)


def sections(model: Model) -> tuple[Section, ...]:
    scores, classes = model.scores, model.settings["classes"]
    rhythms = [
        Picture.of(
            patterns_figure(model.channels, classes, model.arrays["patterns"]),
            tr(
                "Common spatial patterns: the rhythms that each movement weakens most, or that are "
                "strongest at rest. Expect the left hand near C4, the right near C3 and the feet "
                "near Cz. A spot at the back is the visual alpha rhythm, and one at the front or "
                "the side suggests eyes or muscles."
            ),
        )
    ]
    if course := MuCourse.of(model):
        rhythms.insert(0, _course_picture(course))
    basis = tr(
        "Estimated from {trials} calibration trials, each scored by a model that had not seen it.",
        trials=scores["trials"],
    )
    facts = (
        (tr("Mean AUC (0.5 is chance)"), f"{scores['auc']:.2f}"),
        (
            tr("Windows of {window:g} s right", window=model.settings["window_s"]),
            f"{scores['accuracy']:.0%}",
        ),
        (tr("Trials right"), f"{scores['trial_accuracy']:.0%}"),
        *model_facts(model),
    )
    confusion = _confusion_picture(classes, np.array(scores["confusion"]))
    return (
        Section(tr("Motor rhythms"), pictures=tuple(rhythms)),
        Section(tr("Accuracy by class"), (basis,), facts, (confusion,)),
    )


def recording_outcome(number: int, recording: Recording) -> str:
    if not (outcomes := trial_outcomes(recording)):
        return ""
    return tr(
        "Imagery training (recording {number}): {right} of {trials} trials were read correctly.",
        number=number,
        right=sum(cue == result for cue, result in outcomes),
        trials=len(outcomes),
    )


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    outcomes, facts = trial_outcomes(recording), []
    for name in in_order(sorted({cue for cue, _ in outcomes})):
        results = [result for cue, result in outcomes if cue == name]
        told = tr("{right} of {trials} right", right=results.count(name), trials=len(results))
        facts.append((class_name(name), told))
    return tuple(facts)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    if not (outcomes := trial_outcomes(recording)):
        return ()
    classes = sorted({name for pair in outcomes for name in pair})
    counts = np.array([[outcomes.count((cue, read)) for read in classes] for cue in classes])
    confusion = _confusion_picture(classes, counts / np.maximum(counts.sum(1, keepdims=True), 1))
    course = mu_course([recording], recording.info.eeg_channels)
    return (_course_picture(course), confusion) if course else (confusion,)


def _course_picture(course: MuCourse) -> Picture:
    return Picture.of(
        course_figure(course),
        tr(
            "Power at 8–13 Hz, against that before the cue. During the cue (shaded) it should fall "
            "at C4 for the left hand, at C3 for the right, and at Cz for the feet."
        ),
    )


def _confusion_picture(classes: list[str], shares: np.ndarray) -> Picture:
    return Picture.of(
        confusion_figure(classes, shares),
        tr("What each class was decoded as. The diagonal is right, and each row is 100%."),
    )
