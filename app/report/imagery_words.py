"""Motor imagery's outcomes in words, the same in the console and in the report."""

from app.notice import Notice
from app.report.verdicts import GOOD_MOVEMENTS, USABLE_MOVEMENTS, graded
from assets.translations import tr
from processing.markers import TRIAL_ABORT
from processing.model_file import Model
from processing.recording import Recording


def verdict(model: Model) -> Notice:
    if not model.scores["better_than_chance"]:
        return Notice(
            "problem", tr("Not usable: calibration could not tell the imagined movements apart.")
        )
    level, grade, accuracy = graded(model.scores["accuracy"], GOOD_MOVEMENTS, USABLE_MOVEMENTS)
    words = tr(
        "{grade}: the imagined movement is read correctly about {accuracy:.0%} of the time.",
        grade=grade,
        accuracy=accuracy,
    )
    return Notice(level, words)


def trial_outcomes(recording: Recording) -> list[tuple[str, str]]:
    """The cue and the result of each trial of a training that got one."""
    if recording.about.get("task") != "training":
        return []
    outcomes, cue = [], ""
    for marker in recording.markers:
        if marker.kind == "imagery":
            cue = marker.value
        elif marker.text == TRIAL_ABORT:
            cue = ""
        elif marker.kind == "result" and cue:
            outcomes.append((cue, marker.value))
            cue = ""
    return outcomes
