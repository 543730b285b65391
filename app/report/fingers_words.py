"""A regression's outcome in words, the same in the console and in the report."""

from app.notice import Notice
from assets.translations import tr
from processing.fingers.live import targets_of
from processing.model_file import Model

_GOOD = 0.6


def verdict(model: Model) -> Notice:
    targets_of(model)  # Refuses a damaged model.
    if not model.scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: the movement could not be predicted."))
    correlation = model.scores["correlation"]
    if correlation >= _GOOD:
        words = tr(
            "Good: the prediction follows the movement (correlation {r:.2f}).", r=correlation
        )
    else:
        words = tr(
            "Usable: the prediction follows the movement in part (correlation {r:.2f}).",
            r=correlation,
        )
    if model.settings.get("simulated"):
        words += " " + tr("The signal is simulated.")
    return Notice("good" if correlation >= _GOOD else "warning", words)
