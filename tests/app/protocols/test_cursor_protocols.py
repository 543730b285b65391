from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocols.cursor.schedule import shuffled_targets
from app.protocols.cursor.tasks import CursorGame
from processing.cursor.decoder import Landing
from processing.cursor.flights import Launch
from processing.markers import Marker
from stimuli.cursor.commands import EDGE, Serve

LAUNCH = Marker(7.5, "cursor/launch ball=1 targets=2 seconds=4")


@given(st.integers(1, 60), st.integers(2, 4), st.integers(0, 1000))
def test_targets_begin_at_the_bottom_and_are_even_wherever_they_are_cut_off(count, targets, seed):
    order = shuffled_targets(count, targets, np.random.default_rng(seed))
    counts = [Counter(order)[place] for place in range(1, targets + 1)]
    assert (sum(counts), order[0]) == (count, targets)
    assert max(counts) - min(counts) <= 2


@pytest.fixture
def game():
    """Its first ball has reached the edge, and the decoder has not spoken yet."""
    game = CursorGame((2, 1), 2, 4.0)
    game.resume(0.0)
    game.tick(6.0)
    game.seen(LAUNCH, 7.5)
    game.seen(Marker(11.5, EDGE), 11.5)
    game.take_outbox()
    return game


def test_a_ball_that_crossed_just_before_a_pause_counts(game):
    game.pause(11.5)
    game.concluded(Landing(Launch.of(LAUNCH), 11.5, -0.5, 2), 11.5)
    assert Marker(11.5, "result/2") in game.take_outbox()
    assert game.figures()["bits_per_minute"] == pytest.approx(60 / 7)


@pytest.mark.parametrize("silent", [True, False])
def test_a_ball_that_gives_no_result_is_served_again(game, silent):
    if not silent:
        game.concluded(Landing(Launch.of(LAUNCH), 11.5, 0.0, None), 11.5)
    game.tick(15.0)
    assert game.take_outbox()[-1] == Serve(1, 2, 2, 1.5, 4.0)
    assert game.state.unread
    assert game.figures() == {}
