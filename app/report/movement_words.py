"""The movement task's outcomes in words, the same in the console and in the report."""

from app.notice import Notice
from assets.translations import tr
from processing.imagery.tally import Tally
from processing.model_file import Model

_GOOD = 0.8
_CEILING = 0.99  # A few trials cannot show that the decoder will never be wrong.


def verdict(model: Model) -> Notice:
    if not model.scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration could not tell the movements apart."))
    accuracy = min(model.scores["accuracy"], _CEILING)
    words = tr(
        "{grade}: expect about {accuracy:.0%} of movements to be read correctly.",
        grade=tr("Good") if accuracy >= _GOOD else tr("Usable"),
        accuracy=accuracy,
    )
    return Notice("good" if accuracy >= _GOOD else "warning", words)


def tally_facts(tally: Tally) -> tuple[tuple[str, str], ...]:
    shares = (
        (tr("Read wrongly (e)"), tally.e),
        (tr("Right results passed (c)"), tally.c),
        (tr("Wrong results caught (f)"), tally.f),
        (tr("Wrong among those accepted (P_err)"), tally.p_err),
        (tr("Repeated (P_repeat)"), tally.p_repeat),
    )
    told = ((name, "–" if share is None else f"{share:.0%}") for name, share in shares)
    return ((tr("Results"), str(tally.shown)), *told)
