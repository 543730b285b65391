import math

import numpy as np
import pytest

from processing.errp.rates import advice, break_even, measured_rates, p_err, p_repeat, speed_gain

# Artusi, Niazi, Lucas and Farina 2011: e, c, f, P_err and P_repeat, in percent.
PUBLISHED = [
    (28, 92, 73, 10, 26),
    (24, 91, 43, 16, 17),
    (32, 93, 60, 17, 23),
    (30, 87, 60, 17, 27),
    (22, 83, 37, 18, 21),
    (22, 80, 63, 11, 30),
]


@pytest.mark.parametrize("subject", PUBLISHED)
def test_the_formulas_give_the_published_table_to_within_a_point(subject):
    e, c, f, errors, repeats = np.array(subject) / 100
    assert (p_err(e, c, f), p_repeat(e, c, f)) == pytest.approx((errors, repeats), abs=0.01)


def test_measured_rates_agree_with_counting():
    wrong, flagged = np.random.default_rng(0).random((2, 200)) < 0.3
    rates = measured_rates(wrong, flagged)
    assert rates["p_err"] == pytest.approx(wrong[~flagged].mean())
    assert rates["p_repeat"] == pytest.approx(flagged.mean())


def _letters_written(e, c, f, selections=60_000):
    letters = to_erase = 0
    for slip, reaction in np.random.default_rng(1).random((selections, 2)).tolist():
        if reaction < (f if slip < e else 1 - c):
            continue
        if slip < e:
            to_erase += 1
        elif to_erase:
            to_erase -= 1
        else:
            letters += 1
    return letters


def test_the_gain_is_that_of_a_writer_who_erases_every_error():
    counted = (_letters_written(0.26, 0.88, 0.56) / 11) / (_letters_written(0.26, 1, 0) / 10)
    assert speed_gain(0.26, 0.88, 0.56, 10, 1) == pytest.approx(counted, abs=0.015)


def test_the_gain_is_one_at_the_break_even():
    assert speed_gain(break_even(0.88, 0.56), 0.88, 0.56, 10, 0) == pytest.approx(1)


def test_a_decoder_that_is_mostly_wrong_writes_only_with_a_good_detector():
    assert math.isinf(speed_gain(0.55, 0.95, 0.9, 10, 1))
    assert speed_gain(0.55, 0.5, 0.1, 10, 1) == 1


@pytest.mark.parametrize(
    ("gain", "words"),
    [(1.2, "20% faster"), (0.85, "15% slower"), (1.01, "hardly"), (math.inf, "Use the")],
)
def test_the_advice_follows_the_gain(gain, words):
    assert words in advice(gain)
