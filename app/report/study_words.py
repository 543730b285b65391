"""The study's results in words, the same in the console, the page and the terminal."""

from collections.abc import Sequence

from app.session.study import PLANNED_DAYS
from app.session.study_results import Person
from assets.translations import tr
from processing.study import FEWEST_PEOPLE, Comparison, Condition, Measure, PairedTest


def comparison_title(name: str) -> str:
    return {
        "first_model": tr("The first model across days"),
        "old_against_new": tr("Old against new model on the same day"),
        "own_model": tr("Each day's own model across days"),
    }[name]


def measure_name(measure: Measure) -> str:
    return tr("AUC") if measure == "auc" else tr("Game time (s)")


def condition_name(condition: Condition) -> str:
    """Two lines. The days go by their order, since people come back when they can."""
    day = (tr("1st day"), tr("2nd day"), tr("3rd day"))[condition.day]
    return f"{day}\n{tr('old model') if condition.old_model else tr('new model')}"


def real_days(people: Sequence[Person]) -> str:
    spans = []
    for number in range(1, len(PLANNED_DAYS)):
        days = sorted({person.days[number] for person in people if len(person.days) > number})
        spans.append("–".join(map(str, dict.fromkeys(days[:1] + days[-1:]))) or "—")
    return tr(
        "Days since the first calibration: {second} on the 2nd day, and {third} on the 3rd. "
        "The protocol plans 2 and 10.",
        second=spans[0],
        third=spans[1],
    )


def missing_values(people: Sequence[Person]) -> list[str]:
    return [
        tr("{code}: {missing}", code=person.code, missing=" ".join(person.missing))
        for person in people
        if person.missing
    ]


def results_table(comparisons: Sequence[Comparison]) -> tuple[tuple[str, ...], ...]:
    """The headings, then a row for each test."""
    headings = tr("Measure"), tr("Compared"), tr("People"), tr("Median change"), "p", tr("Finding")
    rows = (_row(test, own.measure) for own in comparisons for test in own.tests)
    return headings, *rows


def _row(test: PairedTest, measure: Measure) -> tuple[str, ...]:
    pair = " → ".join(condition_name(own).replace("\n", ", ") for own in (test.before, test.after))
    digits = 3 if measure == "auc" else 0
    change = "—" if test.median_change is None else f"{test.median_change:+.{digits}f}"
    p_value = "—" if test.p_value is None else f"{test.p_value:.3f}".replace("0.000", "< 0.001")
    return measure_name(measure), pair, str(test.people), change, p_value, finding(test, measure)


def finding(test: PairedTest, measure: Measure) -> str:
    if not test.people:
        return tr("Nobody has both values")
    if test.people < FEWEST_PEOPLE:
        return tr("Too few people to reach 5%")
    if test.too_few:
        return tr("Too few changed to reach 5%")
    if not test.significant:
        return tr("No significant change")
    if (test.direction > 0) == (measure == "auc"):
        return tr("Significantly better")
    return tr("Significantly worse")
