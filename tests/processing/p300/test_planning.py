from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from processing.errors import DataError
from processing.markers import CLASSIC_MATRIX
from processing.p300.planning import SCHEDULES, planner

SYMBOLS = "".join(CLASSIC_MATRIX)
seeds = st.integers(0, 2**32)


def plan(schedule, seed=0, prior=None, most_flashes=40, **keywords):
    rng = np.random.default_rng(seed)
    return planner(schedule, CLASSIC_MATRIX, prior, rng, most_flashes, **keywords)


def flashes(own, seed):
    """Every flash, with beliefs that lurch from one symbol to another."""
    rng = np.random.default_rng(seed)
    groups, weighed = list(own.first()), 0
    while not own.complete:
        weighed += 1
        groups += own.more(dict(zip(SYMBOLS, rng.dirichlet([0.05] * 36), strict=True)), weighed)
    return groups


@given(seeds, st.sampled_from(SCHEDULES), st.integers(1, 40))
def test_a_plan_has_exactly_the_flashes_allowed(seed, schedule, most_flashes):
    groups = flashes(plan(schedule, seed, most_flashes=most_flashes), seed)
    assert len(groups) == most_flashes
    assert all(0 < len(set(group)) == len(group) <= 12 for group in groups)


@given(seeds, st.sampled_from(["checkerboard", "adaptive"]), st.sampled_from([None, {"E": 1.0}]))
def test_no_symbol_flashes_twice_running(seed, schedule, prior):
    groups = flashes(plan(schedule, seed, prior), seed)
    assert not any(set(first) & set(second) for first, second in pairwise(groups))


@given(seeds)
def test_a_checkerboard_tells_all_apart_and_never_lights_neighbours(seed):
    groups = plan("checkerboard", seed, most_flashes=18).first()
    assert Counter(symbol for group in groups for symbol in group) == dict.fromkeys(SYMBOLS, 2)
    assert len({tuple(symbol in group for group in groups) for symbol in SYMBOLS}) == 36
    for group in groups:
        places = [np.array(divmod(SYMBOLS.index(symbol), 6)) for symbol in group]
        assert all(abs(one - other).sum() > 1 for one, other in combinations(places, 2))


@pytest.mark.parametrize("lag", [0, 4, 9])
def test_the_screen_holds_two_flashes_beyond_the_one_shown(lag):
    own = plan("adaptive", lag_flashes=lag)
    planned = len(own.first())
    for weighed in range(1, 20):
        assert planned >= weighed + lag + 1
        planned += len(own.more({}, weighed))
        assert planned == weighed + lag + 2


def test_two_rivals_take_turns():
    prior = {**dict.fromkeys(SYMBOLS, 1e-4), "A": 0.5, "B": 0.5}
    groups = plan("adaptive", prior=prior).first()
    assert all(("A" in group) != ("B" in group) for group in groups)


@given(seeds)
def test_pending_flashes_are_not_asked_again(seed):
    prior = dict.fromkeys("ABCDEFGH", 1.0)
    groups = plan("adaptive", seed, prior).first()
    assert len({tuple(symbol in group for group in groups) for symbol in prior}) == 8


@given(seeds)
def test_without_a_prior_every_symbol_flashes_at_the_start(seed):
    assert {name for group in plan("adaptive", seed).first()[:6] for name in group} == set(SYMBOLS)


def test_an_unknown_schedule_is_refused_with_the_choices():
    with pytest.raises(DataError, match="checkerboard"):
        plan("spiral")
