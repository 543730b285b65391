from itertools import product

import numpy as np
import pytest
from matplotlib.cbook import boxplot_stats
from scipy import stats

from processing.study import FIRST, OWN, Box, compare, paired_test


def people_of(before, after):
    return [{OWN[0]: a, OWN[1]: b} for a, b in zip(before, after, strict=True)]


@pytest.mark.parametrize("count", [6, 11, 60])
def test_the_test_is_scipys(count):
    before, after = np.random.default_rng(count).normal([[0], [0.6]], 1, (2, count))
    test, expected = paired_test(people_of(before, after), *OWN[:2]), stats.wilcoxon(before, after)
    assert (test.statistic, test.p_value) == pytest.approx(tuple(expected))


def test_with_ties_and_zeros_p_is_the_share_of_sign_patterns_as_extreme():
    before = np.array([0.1, 0.2, 0.7, 0.4, 0.5, 0.6, 0.3, 0.9])
    test = paired_test(
        people_of(before, before + np.array([1, 1, -1, 2, 3, 3, 4, 0]) / 10), *OWN[:2]
    )
    ranks = np.array([2, 2, 2, 4, 5.5, 5.5, 7])
    sums = np.abs(np.array([*product((-1, 1), repeat=7)]) @ ranks)
    assert (test.people, test.differing, test.p_value) == (8, 7, pytest.approx(np.mean(sums >= 24)))


@pytest.mark.parametrize(("count", "enough"), [(0, False), (1, False), (5, False), (6, True)])
def test_it_takes_six_people_to_reach_five_percent(count, enough):
    test = paired_test(people_of([0] * count, range(1, count + 1)), *OWN[:2])
    assert (test.significant, test.too_few) == (enough, not enough)


def test_nobody_changing_is_no_finding():
    test = paired_test(people_of([1.0] * 9, [1.0] * 9), *OWN[:2])
    assert (test.p_value, test.median_change, test.significant) == (None, 0, False)


def test_a_model_that_ages_is_found_and_learning_that_is_absent_is_not():
    generator = np.random.default_rng(1)
    people = [
        {
            own: skill - 0.05 * own.day * own.old_model + generator.normal(0, 0.01)
            for own in FIRST + OWN
        }
        for skill in generator.uniform(0.7, 0.95, 12)
    ]
    del people[0][FIRST[2]]
    first, against, own = compare(people, "auc")
    assert [(t.people, t.significant, t.direction) for t in first.tests] == [
        (12, True, -1),
        (11, True, -1),
        (11, True, -1),
    ]
    assert [test.median_change for test in against.tests] == pytest.approx([0.05, 0.1], abs=0.015)
    assert not any(test.significant for test in own.tests)


def test_boxes_are_matplotlibs():
    values = [*np.random.default_rng(0).normal(size=20), 9.0]
    (expected,) = boxplot_stats(values)
    assert Box.of(values) == Box(
        *(expected[key] for key in ("whislo", "q1", "med", "q3", "whishi"))
    )
