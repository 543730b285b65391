from dataclasses import replace

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from processing.decoding import WindowDecision
from processing.errors import DataError
from processing.hexospell.arrangement import GO_BACK, groups, hexagon_layout, spread
from processing.hexospell.arrow import Arrow, Steering, roles
from processing.language.composer import Draft, keyboard
from processing.language.model import load_language_model
from processing.language.symbols import BACK, is_blank


def steered(arrow, command, steps):
    for _ in range(steps):
        decision = WindowDecision(arrow.time_s + 0.1, command or "rest", command, {}, {})
        arrow = arrow.after(decision, Steering("right", "feet", 30.0, 1.0))
    return arrow


def test_the_hand_turns_the_feet_choose_and_rest_undoes_a_false_start():
    turned = steered(Arrow(0.0, 0.0), "right", 20)
    assert (turned.angle_deg, turned.hexagon) == (pytest.approx(60), 1)
    assert [steered(turned, "feet", steps).full for steps in (9, 10)] == [False, True]
    assert steered(steered(turned, "feet", 9), None, 9).length == 0


def test_nothing_is_chosen_across_a_gap():
    late = WindowDecision(2.0, "feet", "feet", {}, {})
    assert Arrow(0.0, 0.0, 0.95).after(late, Steering("right", "feet", 30.0, 1.0)).length == 0


def test_after_q_the_letter_u_needs_no_turning():
    keys = keyboard(hexagon_layout("en"), Draft("Q"), load_language_model("en"))
    second = spread(keys, groups(keys).start)
    assert second.hexagons[second.start] == ("U",)
    assert second.hexagons[second.start - 1] == (GO_BACK,)


def test_every_french_accent_can_be_reached():
    assert set("ÀÂÇÈÉÊËÎÏÔÙÛÜŒ") <= set(keyboard(hexagon_layout("fr"), Draft()).routes)


def test_any_two_movements_and_rest_can_steer():
    assert roles(["feet", "left", "rest"]) == ("left", "feet")
    assert roles(["left", "rest", "right"]) == ("right", "left")
    with pytest.raises(DataError, match="two imagined movements and rest"):
        roles(["left", "right"])


@seed(7)
@settings(max_examples=60, deadline=None)
@given(
    page=st.sampled_from([("en", 1), ("en", 2), ("fr", 1), ("fr", 2), ("fr", 3)]),
    weights=st.lists(st.integers(0, 1000), min_size=30, max_size=30),
)
def test_whatever_the_prior_each_symbol_has_one_place_and_the_likelier_are_nearer(page, weights):
    keys = keyboard(hexagon_layout(page[0]), Draft("A", page=page[1]))
    prior = dict(zip(sum(keys.rows, ()), weights, strict=True))
    keys, reached = replace(keys, prior=prior), []
    first = groups(keys)
    for place in range(6):
        second = spread(keys, place)
        met = sum(second.hexagons[second.start :] + second.hexagons[: second.start], ())
        assert max(map(len, second.hexagons)) == 1
        assert met[-1] == GO_BACK
        assert set(met[:-1]) == set(first.hexagons[place])
        chances = [prior[key] for key in met[:-1]]
        assert chances == sorted(chances, reverse=True)
        reached += met[:-1]
    assert sorted(reached) == sorted(key for key in prior if not is_blank(key))
    assert reached.count(BACK) == 1
    shares = [sum(prior[key] for key in group) for group in first.hexagons]
    assert shares[first.start] == max(shares)
