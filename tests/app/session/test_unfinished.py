import numpy as np
import pytest

from app.protocols.writing import Writing
from app.session import profiles, speller
from app.session.demo import run_until
from tests.app.session.virtual import connect, settle, wait


@pytest.fixture
def profile(visit, speller_model):
    made = profiles.create_profile("P01")
    visit.welcome(made, made.folder, visit.settings)
    visit.open_model(speller_model)
    connect(visit, strength=3.0)
    return made


def test_copying_leaves_the_unfinished_free_text(visit, profile):
    profile.update(unfinished=list("DEAR_SON"))
    speller.spell(visit, "B", np.random.default_rng(1))
    settle(visit)
    assert visit.state(Writing).text == "B"
    record = profiles.open_profile("P01").record
    assert ("".join(record.unfinished), record.unfinished_goal) == ("DEAR_SON", [])


def test_the_profile_is_touched_only_when_the_text_changes(visit, profile, monkeypatch):
    speller.spell(visit, "NO", np.random.default_rng(1))
    wait(visit, 0.5)
    changes = []
    monkeypatch.setattr(profile, "update", lambda **changed: changes.append(changed))
    run_until(visit, lambda: not visit.busy, 120)
    assert [own["unfinished"] for own in changes if "unfinished" in own] == [["N"], []]
