import pytest

from processing.decoding import WindowDecision
from processing.errors import DataError
from processing.hexospell.arrangement import GO_BACK, groups, hexagon_layout, spread
from processing.hexospell.arrow import Arrow, Steering, roles
from processing.language.composer import Draft, keyboard
from processing.language.model import load_language_model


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
