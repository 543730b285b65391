import numpy as np
import pytest

from processing.markers import CLASSIC_MATRIX
from processing.p300.decisions import Stopping
from processing.p300.drawn import DrawnSpeller, Responses, responses_in, seconds_of, without_context
from processing.p300.evidence import Evidence
from processing.p300.planning import SCHEDULES
from tests.processing.made_up import spelling, trained_model

EVEN = dict.fromkeys("".join(CLASSIC_MATRIX), 1.0)
EXPECTS_E = {**dict.fromkeys(EVEN, 1e-4), "E": 1.0}
HEEDFUL = Stopping(0.9, needs_attention=True)


def speller(schedule="adaptive", stopping=HEEDFUL, separation=2.5, targets=400):
    rng = np.random.default_rng(0)
    evidence = Evidence(0.0, [0.0, separation], 1.0, None, 0, 0.175)
    scores = rng.normal(separation, 1, targets), rng.normal(0, 1, 2000)
    return DrawnSpeller(Responses(*scores, evidence, 0.7), schedule, stopping, rng)


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("prior", [None, EXPECTS_E])
def test_a_writer_who_attends_gets_even_an_unlikely_symbol(schedule, prior):
    select = speller(schedule)
    assert sum(select(CLASSIC_MATRIX, prior, "Q").symbol == "Q" for _ in range(10)) >= 9


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("prior", [None, EXPECTS_E])
def test_a_writer_who_looks_away_gets_nothing_and_soon(schedule, prior):
    select = speller(schedule)
    selections = [select(CLASSIC_MATRIX, prior, None) for _ in range(10)]
    assert sum(own.symbol is None for own in selections) >= 9
    assert np.mean([own.flashes for own in selections]) < 90


def test_attention_is_not_asked_for_by_default():
    assert speller("rows", Stopping())(CLASSIC_MATRIX, None, None).symbol is not None


def test_fixed_repetitions_run_in_full_and_then_heed_attention():
    select = speller("rows", Stopping(repetitions=4, needs_attention=True))
    outcomes = [select(CLASSIC_MATRIX, None, wanted) for wanted in ("Q", None)]
    assert [(own.symbol, own.flashes) for own in outcomes] == [("Q", 48), (None, 48)]


def test_an_expected_symbol_needs_no_repetition_but_the_lag_counts():
    selection = speller(separation=8.0)(CLASSIC_MATRIX, EXPECTS_E, "E")
    assert (selection.symbol, selection.flashes) == ("E", 1 + 4)
    assert seconds_of(selection) == pytest.approx(5 * 0.175 + 2.5)


def test_a_prior_alone_selects_nothing():
    select = speller(stopping=Stopping(0.5), separation=1.0)
    assert sum(select(CLASSIC_MATRIX, EXPECTS_E, "Q").flashes > 5 for _ in range(10)) >= 4


def test_adaptive_flashes_are_fewer_than_rows_and_columns():
    adaptive, rows = (
        sum(select(CLASSIC_MATRIX, EVEN, wanted).flashes for wanted in EVEN)
        for select in (speller(own, separation=1.7) for own in ("adaptive", "rows"))
    )
    assert adaptive < 0.8 * rows


def test_a_selection_ends_rather_than_draw_an_epoch_twice():
    select = speller("rows", Stopping(repetitions=15), targets=4)
    assert 24 <= select(CLASSIC_MATRIX, None, "A").flashes <= 30 + 4


def test_noise_that_neighbours_would_explain_counts_in_full():
    plain = without_context(Evidence(1.0, [0.0, 2.0, 0.6, -1.2, 0.0], 0.8, None, 1, 0.2))
    # An autoregression of 0.6 has a variance of 1 / (1 - 0.6²); the echo of a target cancels.
    assert (plain.lags, plain.spread) == (0, pytest.approx(1.0))
    assert plain.weights == pytest.approx([0.0, 2.0], abs=1e-6)


def test_a_recording_given_twice_counts_once():
    responses = responses_in([spelling("ABC")] * 2, trained_model())
    assert (len(responses.targets), len(responses.others)) == (30, 150)
    assert responses.targets.mean() > responses.others.mean() + responses.others.std()
