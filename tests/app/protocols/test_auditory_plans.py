from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import SessionError
from app.protocols.auditory import plans
from app.protocols.auditory.listening import Listening
from app.protocols.auditory.passages import order
from app.protocols.auditory.settings import AuditorySettings
from processing.auditory.rounds import rounds_of, spelled
from processing.markers import Marker
from processing.p300.decisions import Selection
from stimuli.auditory.commands import Hush, Play, Say


@given(st.integers(2, 6), st.integers(1, 20), st.integers(0, 999))
def test_every_sound_is_rare_and_never_comes_twice_running(count, repetitions, seed):
    places = order(count, repetitions, np.random.default_rng(seed))
    assert all(Counter(places)[place] == repetitions for place in range(count))
    assert repetitions / len(places) <= 0.25
    assert not any(one == other and one is not None for one, other in pairwise(places))


@given(st.text("AEKZ .?", min_size=1, max_size=6), st.integers(0, 11), st.integers(1, 5))
def test_following_the_cues_mends_any_one_slip(word, slip_at, slip_by):
    plan, past = plans.spelling(f"A{word}B"), []
    while offer := plan.after(past):
        place = offer.names.index(offer.cue) + slip_by * (len(past) == slip_at)
        past.append(replace(offer, result=offer.names[place % 6]))
    assert spelled(past) == " ".join(f"A{word}B".split())


def test_a_text_to_copy_may_have_accents_but_no_digits():
    assert plans.spelling("été  là").goal == "ETE LA"
    with pytest.raises(SessionError, match="Take out 4"):
        plans.spelling("room 4")


@pytest.mark.parametrize("items", [["tea"], list("abcdefg"), ["Tea", " tea "], ["", " "]])
def test_a_menu_needs_two_to_six_different_items(items):
    with pytest.raises(SessionError, match="2 to 6 different"):
        plans.menu("", items)


def test_a_menu_is_read_back_from_its_markers():
    (offer,) = plans.menu("Which <b>one</b>?", ["a glass of water", "", "radio/TV"]).rounds
    (read,) = rounds_of(Marker(0.0, text) for text in offer.opening)
    assert read == offer
    assert [*map(read.meaning, read.names)] == ["a glass of water", "radio/TV"]


@pytest.fixture
def asked():
    protocol = Listening(AuditorySettings(), plans.questions(["Pain?"]), np.random.default_rng(0))
    protocol.resume(0.0)
    protocol.tick(2.0)
    protocol.seen(Marker(5.0, "select/start"), 5.0)
    return protocol


def spoken(outbox):
    parts = [part for own in outbox if isinstance(own, Play) for part in own.parts]
    return [part.text for part in parts if isinstance(part, Say)]


def test_the_question_the_meanings_and_the_answer_are_spoken(asked):
    assert spoken(asked.take_outbox()) == ["Pain?", "Yes", "No"]
    asked.concluded(Selection(5.0, 9.0, "no", 0.99, 9), 9.0)
    outbox = asked.take_outbox()
    assert outbox[:2] == [Marker(9.0, "result/no"), Hush()] and spoken(outbox) == ["No"]


def test_an_underrun_gives_no_answer_and_the_question_is_asked_again(asked):
    asked.take_outbox()
    asked.seen(Marker(7.0, "audio/underrun"), 7.1)
    asked.concluded(Selection(5.0, 7.2, "no", 0.99, 9), 7.2)
    asked.tick(9.0)
    outbox = asked.take_outbox()
    assert [own for own in outbox if isinstance(own, Marker)] == [Marker(7.0, "select/abort")]
    assert spoken(outbox)[0] == "Pain?" and not asked.state.past
