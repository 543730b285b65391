"""Does an old calibration still work? Three comparisons over three days, by Wilcoxon's test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

SIGNIFICANCE = 0.05
FEWEST_PEOPLE = 6
"""With n people the two-sided p is at least 2 / 2ⁿ, which is above 5% up to five."""
Measure = Literal["auc", "seconds"]


@dataclass(frozen=True)
class Condition:
    """A person's first, second or third day, from 0; with that day's model or the first day's."""

    day: int
    old_model: bool = False


OWN = Condition(0), Condition(1), Condition(2)
FIRST = Condition(0), Condition(1, True), Condition(2, True)
_EVERY_PAIR = (0, 1), (0, 2), (1, 2)
DESIGN = {
    "first_model": (FIRST, _EVERY_PAIR),
    "old_against_new": ((FIRST[1], OWN[1], FIRST[2], OWN[2]), ((0, 1), (2, 3))),
    "own_model": (OWN, _EVERY_PAIR),
}
"""Each comparison's conditions, and the pairs of them that are tested."""


@dataclass(frozen=True)
class Box:
    """Tukey's box: whiskers reach the last values within 1.5 interquartile ranges."""

    low: float
    first_quartile: float
    median: float
    third_quartile: float
    high: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Box":
        first, median, third = np.percentile(values, (25, 50, 75)).tolist()
        reach = 1.5 * (third - first)
        inside = [first, third, *(own for own in values if first - reach <= own <= third + reach)]
        return cls(min(inside), first, median, third, max(inside))


@dataclass(frozen=True)
class PairedTest:
    """Among the `people` who have both values. A change is `after` less `before`.

    `differing` of them changed at all. `direction` is the sign of the larger rank sum.
    """

    before: Condition
    after: Condition
    people: int
    differing: int
    median_change: float | None = None
    statistic: float | None = None
    p_value: float | None = None
    direction: int = 0

    @property
    def too_few(self) -> bool:
        return self.differing < FEWEST_PEOPLE

    @property
    def significant(self) -> bool:
        return self.p_value is not None and self.p_value < SIGNIFICANCE


@dataclass(frozen=True)
class Comparison:
    """`name` is a key of `DESIGN`, and `values` has everyone's for each of its conditions."""

    name: str
    measure: Measure
    values: Mapping[Condition, Sequence[float]]
    tests: tuple[PairedTest, ...]


def compare(people: Sequence[Mapping[Condition, float]], measure: Measure) -> list[Comparison]:
    """The three comparisons of one measure. A person counts wherever they have a value."""
    return [
        Comparison(
            name,
            measure,
            {one: [person[one] for person in people if one in person] for one in conditions},
            tuple(paired_test(people, conditions[a], conditions[b]) for a, b in pairs),
        )
        for name, (conditions, pairs) in DESIGN.items()
    ]


def paired_test(
    people: Sequence[Mapping[Condition, float]], before: Condition, after: Condition
) -> PairedTest:
    """Wilcoxon's signed-rank test, two-sided, which leaves out those who did not change."""
    # Imported here, so that the console does not wait for it to load.
    from scipy import stats

    pairs = [(own[before], own[after]) for own in people if before in own and after in own]
    # Rounded, so that equal changes tie whatever their floating-point error.
    changes = np.round([second - first for first, second in pairs], 10)
    median = float(np.median(changes)) if pairs else None
    changes = changes[changes != 0]
    if not changes.size:
        return PairedTest(before, after, len(pairs), 0, median)
    result = stats.wilcoxon(changes)
    direction = int(np.sign(np.sign(changes) @ stats.rankdata(np.abs(changes))))
    found = float(result.statistic), float(result.pvalue), direction
    return PairedTest(before, after, len(pairs), changes.size, median, *found)
