from datetime import timedelta

import pytest

from app.session.profiles import create_profile
from app.session.study import first_model, next_move, study_days
from app.session.study_results import measured
from processing.model_file import save_model
from processing.ssvep.calibration import calibrate
from processing.study import FIRST, OWN
from tests.app.session.cohort import START, entry, player
from tests.processing.ssvep.flickering import CLASSES, gazing, trained


def on(day):
    return START.date() + timedelta(day)


def test_following_the_guidance_gives_the_published_protocol():
    profile, done = create_profile("P01"), []
    assert first_model(profile, "ssvep") is None
    for day in range(13):
        while (move := next_move(profile, "ssvep", on(day))).calibrate or move.model:
            task = ("game", move.model.name) if move.model else ("calibration", f"m{day}")
            profile.add(entry(day, *task))
            done.append(f"{day} {' '.join(task)}")
    assert done == [
        *("0 calibration m0", "0 game m0"),
        *("2 game m0", "2 calibration m2", "2 game m2"),
        *("10 game m0", "10 calibration m10", "10 game m10"),
    ]
    assert first_model(profile, "ssvep") == profile.folder / "m0"
    assert "are done" in next_move(profile, "ssvep", on(13)).notice.text


@pytest.mark.parametrize(
    ("days", "today", "words"),
    [
        ((0,), 1, "Come back on 2026-03-04, which is day 2"),
        ((0,), 5, "Day 5: play with day 0's model"),
        ((0, 5), 5, "which is day 10"),
        ((0, 12), 12, "which is day 13"),
    ],
)
def test_someone_early_is_told_when_to_return_and_someone_late_goes_on(days, today, words):
    assert words in next_move(player("P01", days=days), "ssvep", on(today)).notice.text


def test_the_speller_only_calibrates_and_has_its_own_days():
    profile = player("P01")
    profile.add(entry(4, "calibration", "p", paradigm="p300"))
    assert "2026-03-08" in next_move(profile, "p300", on(4)).notice.text
    assert next_move(profile, "p300", on(6)).calibrate


def test_the_model_played_with_counts_and_a_top_up_does_not():
    profile = create_profile("P01")
    profile.add(entry(0, "calibration", "played", recordings=["a"]))
    profile.add(entry(0, "game", "played"))
    profile.add(entry(0, "calibration", "spare", recordings=["b"]))
    profile.add(entry(1, "calibration", "topped", recordings=["a", "check"]))
    profile.add(entry(3, "calibration", "fresh", recordings=["c"]))
    assert [own.model for own in study_days(profile, "ssvep")] == ["played", "fresh"]


def test_on_an_unchanged_person_the_old_model_scores_as_the_new_one_does(monkeypatch):
    later = gazing(CLASSES * 3, seed=3)
    monkeypatch.setattr("app.session.study_results.read_recording", lambda path: later)
    profile, new_auc = create_profile("P01"), calibrate([later]).scores["auc"]
    save_model(trained(), profile.path("old"))
    profile.add(entry(0, "calibration", "old"))
    profile.add(entry(2, "calibration", "new", recordings=["later"], auc=new_auc))
    for figures in ({}, {"seconds": 90.0}, {"seconds": 60.0}):
        profile.add(entry(2, "game", "old", **figures))
    person = measured(profile, "ssvep")
    assert person.values["auc"][OWN[0]] == trained().scores["auc"]
    assert person.values["auc"][FIRST[1]] == pytest.approx(new_auc, abs=0.03)
    assert person.values["seconds"] == {FIRST[1]: 90}
    assert "Day 2 has no finished game with its model." in person.missing
