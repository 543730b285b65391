from collections import Counter
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from processing.markers import CLASSIC_MATRIX
from processing.p300.schedule import calibration_cues, rows_and_columns

seeds = st.integers(0, 2**32)


@given(seeds, st.integers(1, 15))
def test_each_repetition_flashes_every_symbol_twice_and_tells_all_apart(seed, repetitions):
    groups = rows_and_columns(CLASSIC_MATRIX, repetitions, np.random.default_rng(seed))
    assert len(groups) == 12 * repetitions
    for start in range(0, len(groups), 12):
        repetition = groups[start : start + 12]
        counts = Counter(symbol for group in repetition for symbol in group)
        assert counts == dict.fromkeys("".join(CLASSIC_MATRIX), 2)
        assert len({tuple(symbol in group for group in repetition) for symbol in counts}) == 36


@given(seeds)
def test_a_symbol_seldom_flashes_twice_running(seed):
    groups = rows_and_columns(CLASSIC_MATRIX, 10, np.random.default_rng(seed))
    doubles = sum(len(set(first) & set(second)) for first, second in pairwise(groups))
    assert doubles / (6 * len(groups)) < 0.03


@given(seeds, st.integers(6, 40))
def test_the_first_six_cues_visit_every_row_and_column(seed, letters):
    cues = calibration_cues(CLASSIC_MATRIX, letters, np.random.default_rng(seed))
    places = [divmod("".join(CLASSIC_MATRIX).index(cue), 6) for cue in cues[:6]]
    assert len(cues) == letters
    assert {row for row, _ in places} == {column for _, column in places} == set(range(6))
