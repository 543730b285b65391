"""The movement task's outcomes in words, the same in the console and in the report."""

from app.notice import Notice
from app.report.verdicts import GOOD_MOVEMENTS, USABLE_MOVEMENTS, graded
from assets.translations import tr
from processing.errp.rates import p_err, p_repeat
from processing.imagery.tally import Tally
from processing.model_file import Model


def verdict(model: Model) -> Notice:
    if not model.scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration could not tell the movements apart."))
    level, grade, accuracy = graded(model.scores["accuracy"], GOOD_MOVEMENTS, USABLE_MOVEMENTS)
    words = tr(
        "{grade}: expect about {accuracy:.0%} of movements to be read correctly.",
        grade=grade,
        accuracy=accuracy,
    )
    return Notice(level, words)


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


def detector_effect(error_rate: float, c: float, f: float) -> str:
    """What a detector that passes `c` of right results and catches `f` of wrong ones would do."""
    return tr(
        "With it, expect {left:.0%} of movements to be wrong instead of {without:.0%}, and "
        "{repeated:.0%} to be repeated.",
        left=p_err(error_rate, c, f),
        without=error_rate,
        repeated=p_repeat(error_rate, c, f),
    )
