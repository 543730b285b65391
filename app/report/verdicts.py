"""A calibration's outcome in one sentence, the same in the console and in the report."""

from app.notice import Level, Notice
from assets.translations import tr
from processing.cursor.words import screening_text
from processing.model_file import Model
from processing.ssvep.advice import USABLE_ACCURACY

GOOD_CHOICES, USABLE_CHOICES = 0.9, 0.7
GOOD_MOVEMENTS, USABLE_MOVEMENTS = 0.8, 0.65
_GOOD_GAZE = 0.75
_CEILING = 0.99  # A few trials cannot show that the decoder will never be wrong.


def speller_verdict(model: Model) -> Notice:
    if not model.scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration found no response to the flashes."))
    level, grade, accuracy = graded(model.scores["expected_accuracy"], GOOD_CHOICES, USABLE_CHOICES)
    words = tr(
        "{grade}: expect about {accuracy:.0%} of letters right, at {flashes:.0f} flashes each.",
        grade=grade,
        accuracy=accuracy,
        flashes=model.scores["expected_flashes"],
    )
    return Notice(level, words)


def game_verdict(model: Model) -> Notice:
    if "auc" not in model.scores:
        return Notice(
            "info", tr("Play was without calibration, so there is no estimate of accuracy.")
        )
    if not model.scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration found no response to the flicker."))
    level, grade, accuracy = graded(model.scores["accuracy"], _GOOD_GAZE, USABLE_ACCURACY)
    words = tr(
        "{grade}: the gaze is read correctly about {accuracy:.0%} of the time.",
        grade=grade,
        accuracy=accuracy,
    )
    return Notice(level, words)


def cursor_verdict(model: Model) -> Notice:
    if "auc" not in model.scores:
        return Notice("info", screening_text(model))
    found = model.scores.get("better_than_chance")
    return Notice("good" if found else "warning", screening_text(model))


def graded(accuracy: float, good: float, usable: float) -> tuple[Level, str, float]:
    """The level, its word, and the accuracy that may be promised."""
    accuracy = min(accuracy, _CEILING)
    if accuracy >= good:
        return "good", tr("Good"), accuracy
    return "warning", tr("Usable") if accuracy >= usable else tr("Weak"), accuracy
