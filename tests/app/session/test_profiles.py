import zipfile
from datetime import datetime

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from app.errors import SessionError
from app.session import profiles
from app.session.check import Check
from app.session.fatigue import Fatigue
from app.session.history import Entry
from app.session.models import StoredModel, keep_model, models_of
from app.session.settings import Settings
from processing.model_file import Model, save_model


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text() | st.sampled_from(["../x", "<script>", "=1+1", "CON", "a/b\\c", "."]))
def test_any_code_gives_a_harmless_folder_name(code):
    folder = profiles.folder_of(code)
    assert folder.parent == profiles.profiles_folder()
    assert folder.name.isascii() and folder.name.replace("-", "").isalnum()


def test_a_code_is_one_person_whatever_its_case():
    profiles.create_profile("p01")
    with pytest.raises(SessionError, match="already"):
        profiles.create_profile(" P01")


def test_a_profile_comes_back_whole_from_its_export(evoke, tmp_path):
    profile = profiles.create_profile("../x")
    profile.update(notes='=1+1\n"é"', cleared_for_flicker=True)
    profile.add(
        Entry(datetime(2026, 3, 1, 9), "p300", "copy", ("sessions/a.xdf",), None, {"auc": 1})
    )
    (profile.folder / "sessions").mkdir()
    profile.path("sessions/a.xdf").write_bytes(b"samples")
    archive = tmp_path / "x.zip"
    assert evoke("profile", "export", "../x", "-o", archive).status == 0
    assert evoke("profile", "export", "../x", "-o", archive).status == 2
    assert "already" in evoke("profile", "import", archive).err
    assert "--yes" in evoke("profile", "delete", "../x").err
    assert evoke("profile", "delete", "../x", "--yes").status == 0
    assert evoke("profile", "list", "--json").json["profiles"] == []
    assert evoke("profile", "import", archive).status == 0
    back = profiles.open_profile("../x")
    assert (back.record, back.history) == (profile.record, profile.history)
    assert back.path("sessions/a.xdf").read_bytes() == b"samples"


@pytest.mark.parametrize("names", [["notes.txt"], ["profile.toml", "../outside.txt"]])
def test_a_foreign_archive_is_refused_and_leaves_nothing(evoke, tmp_path, names):
    with zipfile.ZipFile(tmp_path / "x.zip", "w") as archive:
        for name in names:
            archive.writestr(name, 'version = 1\ncode = "X"')
    assert "not a whole exported profile" in evoke("profile", "import", tmp_path / "x.zip").err
    assert not list(profiles.profiles_folder().iterdir())


def test_a_damaged_profile_is_named_and_the_others_still_open():
    (profiles.create_profile("A").folder / "profile.toml").write_text("code = ")
    profiles.create_profile("B")
    found, (problem,) = profiles.list_profiles()
    assert [own.code for own in found] == ["B"]
    assert "damaged" in problem


def test_a_break_is_due_after_half_an_hour_and_no_longer_after_five_minutes_off():
    fatigue, due = Fatigue(), {}
    for minute in range(45):
        fatigue.update(60 * minute, working=minute % 4 != 3 and minute < 35)
        due[minute] = fatigue.break_due
    assert [minute for minute in due if due[minute]] == list(range(30, 39))


@pytest.mark.parametrize(
    ("fresh", "stored", "advice"),
    [(0.82, 0.95, "keep"), (0.74, 0.75, "keep"), (0.72, 0.9, "top up"), (0.55, 0.9, "recalibrate")],
)
def test_the_check_advises_by_how_far_the_auc_has_fallen(fresh, stored, advice):
    assert Check(None, fresh, stored).advice == advice


def test_a_movement_model_listed_as_imagery_outlives_a_new_imagery_model():
    profile = profiles.create_profile("P09")
    old, new = (
        StoredModel(
            Model("imagery", method, ("Cz",), 256.0, {}, {"better_than_chance": True}, {}, ()),
            profile.folder / f"{method}.model",
        )
        for method in ("wavelet", "csp")
    )
    for stored in (old, new):
        save_model(stored.model, stored.path)
    profile.update(models={"imagery": "wavelet.model"})
    keep_model(profile, new)
    models, problems = models_of(profiles.open_profile("P09"))
    assert not problems
    assert (models["movement"].path, models["imagery"].path) == (old.path, new.path)


def test_a_code_whose_record_was_moved_away_keeps_its_settings():
    profile = profiles.create_profile("P01", Settings().changed("speller.pause_s", 9))
    (profile.folder / "profile.toml").unlink()
    assert profiles.create_profile("P01").load_settings().speller.pause_s == 9
