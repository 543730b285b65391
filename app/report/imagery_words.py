"""Motor imagery's outcomes in words, the same in the console and in the report."""

from app.notice import Notice
from assets.translations import tr
from processing.markers import TRIAL_ABORT
from processing.model_file import Model
from processing.recording import Recording

_GOOD, _USABLE = 0.8, 0.65
_CEILING = 0.99  # A few trials cannot show that the decoder will never be wrong.


def verdict(model: Model) -> Notice:
    if not model.scores["better_than_chance"]:
        return Notice(
            "problem", tr("Not usable: calibration could not tell the imagined movements apart.")
        )
    accuracy = min(model.scores["accuracy"], _CEILING)
    grade = tr("Good") if accuracy >= _GOOD else tr("Usable") if accuracy >= _USABLE else tr("Weak")
    words = tr(
        "{grade}: the imagined movement is read correctly about {accuracy:.0%} of the time.",
        grade=grade,
        accuracy=accuracy,
    )
    return Notice("good" if accuracy >= _GOOD else "warning", words)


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
