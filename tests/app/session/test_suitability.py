from datetime import datetime
from math import log2

import numpy as np
import pytest

from app.session import profiles, speller
from app.session.history import Entry
from app.session.suitability import advice, standings
from tests.app.session.virtual import connect, settle


def entry(paradigm, task, bits, **figures):
    return Entry(datetime(2026, 1, 1), paradigm, task, figures={"bits_per_minute": bits, **figures})


def test_activities_are_ranked_by_their_last_three_trials():
    history = [entry("p300", "copy", bits) for bits in (90, 3, 6, 9)]
    history += [entry("imagery", "hexospell", 12), entry("imagery", "training", 2)]
    ranked = standings(history)
    assert [(own.activity, own.bits_per_minute) for own in ranked] == [
        ("hexospell", 12),
        ("p300", 6),
        ("imagery", 2),
    ]
    assert advice(ranked).startswith("Hex-o-Spell suits")


@pytest.mark.parametrize(
    ("bits", "words"), [((10, 9), "close"), ((0.4, 0), "None of these"), ((10,), "two activities")]
)
def test_no_winner_is_named_without_a_clear_lead(bits, words):
    history = [entry(key, key, own) for key, own in zip(("cursor", "auditory"), bits, strict=False)]
    assert words in advice(standings(history))


def test_practice_with_the_simulator_gives_way_to_a_real_trial():
    practice = entry("p300", "copy", 40, simulated=1)
    assert "simulated" in standings([practice])[0].words
    assert [own.activity for own in standings([practice, entry("cursor", "cursor", 3)])] == [
        "cursor"
    ]


def test_a_copied_text_enters_the_comparison(visit, speller_model, evoke):
    profile = profiles.create_profile("P01")
    visit.welcome(profile, profile.folder / "sessions" / "first", visit.settings)
    connect(visit, strength=3.0)
    visit.open_model(speller_model)
    speller.spell(visit, "HI", np.random.default_rng(0))
    settle(visit)
    (found,) = evoke("profile", "compare", "P01", "--json").json["activities"]
    expected = log2(36) * profile.history[-1].figures["symbols_per_minute"]
    assert (found["activity"], found["accuracy"], found["simulated"]) == ("p300", 1, True)
    assert found["bits_per_minute"] == pytest.approx(expected)
