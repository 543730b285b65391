"""The check of an old model, and topping it up."""

import numpy as np
import pytest

from app.session import game, profiles, speller
from app.session.models import training_recordings
from tests.app.session.virtual import connect, settle


@pytest.mark.parametrize("activity", [speller, game])
def test_the_check_tells_a_working_model_from_a_useless_one(visit, activity):
    profile, rng, checks = profiles.create_profile("P01"), np.random.default_rng(0), []
    visit.welcome(profile, profile.folder, visit.settings)
    connect(visit, strength=2.0)
    activity.calibrate(visit, rng)
    settle(visit)
    for seed, strength in ((1, 0.0), (2, 2.0)):
        connect(visit, strength=strength, seed=seed)
        began_s = visit.rig.clock()
        activity.check(visit, rng, checks.append)
        settle(visit)
        assert 45 < visit.rig.clock() - began_s < 75
    assert [check.advice for check in checks] == ["recalibrate", "keep"]

    old = visit.models[activity.PARADIGM]
    activity.calibrate(visit, rng, [*training_recordings(profile, old), checks[-1].recording])
    settle(visit)
    new = visit.models[activity.PARADIGM]
    assert len(training_recordings(profile, new)) == 3
    assert profile.path(profile.record.models[activity.PARADIGM]) == new.path
    assert old.path.exists()
