"""A damaged file of a person's is usable or refused in words, and reading never changes it."""

import json
import shutil
import tomllib
import zipfile
from datetime import date

import pytest
import tomli_w

from app.errors import SessionError
from app.protocols.composing import Predictor
from app.session.marks import load_marks, save_marks
from app.session.models import models_of, training_recordings
from app.session.profile_archive import import_profile
from app.session.profiles import Profile, delete_profile, open_profile, profiles_folder
from app.session.settings import load_settings, save_settings
from app.session.study import next_move
from app.session.suitability import advice, standings
from processing.errors import DataError
from processing.language.composer import wanted_key
from processing.language.draft import Draft
from processing.language.layout import load_layout
from processing.language.lexicon import Lexicon
from processing.toolbox.spec import load_pipeline
from tests.released import RELEASED
from tests.released.contents import RECORDING, checksums
from tests.released.damage import cases, damaged_bytes, damaged_data, members_of, zipped
from tests.released.formats import FORMATS

STORED = RELEASED / "version1"


def use_profile(folder):
    profile = Profile(folder / "profile")
    for stored in models_of(profile)[0].values():
        training_recordings(profile, stored)
    next_move(profile, "p300", date.today())
    advice(standings(profile.history))
    "".join([*profile.record.unfinished, *profile.record.unfinished_goal]).encode()
    for entry in profile.history:
        entry.when.timestamp()


def use_lexicon(folder):
    lexicon = Lexicon.from_file(folder / "profile" / "words.json")
    Predictor(load_layout("writing"), None, lexicon)(Draft(text="I A"))
    assert Lexicon.from_json(lexicon.to_json().encode().decode()) == lexicon


def use_layout(folder):
    shown = Predictor(load_layout(folder / "layout.toml"), None, Lexicon())(Draft())
    wanted_key("A", shown.draft, shown.keyboard)


def use_settings(folder):
    settings = load_settings(folder / "settings.toml")
    save_settings(settings, folder / "again.toml")
    assert load_settings(folder / "again.toml") == settings


def use_pipeline(folder):
    load_pipeline(folder / "pipeline.toml").epoching(256.0).sections(256.0)


def use_marks(folder):
    json.dumps(vars(load_marks(next(folder.glob(RECORDING)))), allow_nan=False)


USES = {
    "record": use_profile,
    "history": use_profile,
    "lexicon": use_lexicon,
    "layout": use_layout,
    "settings": use_settings,
    "pipeline": use_pipeline,
    "marks": use_marks,
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EVOKE_HOME", str(tmp_path / "copy"))
    return shutil.copytree(
        STORED, tmp_path / "copy", ignore=shutil.ignore_patterns("models", "earliest")
    )


def damaged(content, suffix, rng):
    if rng.random() < 0.3:
        return damaged_bytes(content, rng)
    if suffix == ".json":
        return json.dumps(damaged_data(json.loads(content), rng)).encode()
    try:
        return tomli_w.dumps(damaged_data(tomllib.loads(content.decode()), rng)).encode()
    except TypeError:  # TOML has no null.
        return b""


@pytest.mark.parametrize("name", USES)
def test_a_damaged_file_is_usable_or_refused(folder, name):
    path, refused = next(folder.glob(FORMATS[name].files)), 0
    whole = path.read_bytes()
    for seed, rng in cases(25):
        path.write_bytes(content := damaged(whole, path.suffix, rng))
        try:
            USES[name](folder)
        except (SessionError, DataError):
            refused += 1
        except Exception as error:
            error.add_note(f"seed {seed}: {content!r}")
            raise
        assert path.read_bytes() == content, seed
    assert refused


def test_a_damaged_archive_is_imported_whole_or_not_at_all(tmp_path):
    members = {name: own[:2000] for name, own in members_of(STORED / "profile.zip").items()}
    for name in ("history.json", "settings.toml"):
        members[name] = (STORED / "profile" / name).read_bytes()
    path, refused = tmp_path / "profile.zip", 0
    path.write_bytes(zipped(members))
    profile = open_profile(import_profile(path))
    whole = checksums(profile.folder)
    delete_profile(profile)
    for seed, rng in cases(25):
        compression = rng.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
        path.write_bytes(damaged_bytes(zipped(members, compression), rng))
        try:
            profile = open_profile(import_profile(path))
        except SessionError:
            refused += 1
        else:
            assert checksums(profile.folder) == whole, seed
            delete_profile(profile)
        assert not list(profiles_folder().iterdir()), seed
    assert refused


@pytest.mark.parametrize("name", ["settings", "record", "marks"])
def test_saving_keeps_a_copy_of_a_file_that_had_become_unreadable(folder, name):
    profile, recording = Profile(folder / "profile"), next(folder.glob(RECORDING))
    settings, marks = load_settings(folder / "settings.toml"), load_marks(recording)
    path = next(folder.glob(FORMATS[name].files))
    path.write_bytes(edited := path.read_bytes() + b"a slip of the hand")
    save_settings(settings, folder / "settings.toml")
    save_marks(recording, marks)
    profile.update(notes="new")
    (copy,) = folder.rglob("*unreadable*")
    assert (copy.parent, copy.read_bytes()) == (path.parent, edited)
    USES[name](folder)


def test_a_damaged_history_is_not_written_over(folder):
    profile, path = Profile(folder / "profile"), folder / "profile" / "history.json"
    path.write_bytes(cut := path.read_bytes()[:-9])
    with pytest.raises(SessionError, match="damaged"):
        profile.add(profile.history[0])
    assert path.read_bytes() == cut
