import json
import re
import shutil
import zipfile

import numpy as np
import pytest

from app.activities import ACTIVITIES
from app.errors import PLAIN_ERRORS
from app.session.models import keep_model, models_of
from app.session.profile_archive import import_profile
from app.session.profiles import open_profile
from app.session.study_results import measured
from app.session.writing import load_lexicon
from processing.errp.calibration import METHODS as ERROR_METHODS
from processing.model_file import load_model
from processing.p300.methods import METHOD_NAMES
from processing.p300.scoring import SCORERS
from processing.paradigms import MARKER_KINDS, kind_of
from processing.ssvep.stored import METHODS as FLICKER_METHODS
from tests.released import EARLIEST, RELEASED, contents
from tests.released.formats import FORMATS
from tests.released.make import make

EXPECTED = {
    path.parent.name: json.loads(path.read_bytes())
    for path in sorted(RELEASED.glob(f"version*/{contents.EXPECTED}"))
}
THINGS = [(version, name) for version, own in EXPECTED.items() for name in own["contents"]]


def assert_holds(found, expected, where=""):
    """All that was there still is. A later release may find more keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in found, f"{where}/{key}"
            assert_holds(found[key], value, f"{where}/{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for at, value in enumerate(expected):
            assert_holds(found[at], value, f"{where}/{at}")
    elif isinstance(expected, float):
        assert np.isclose(found, expected, rtol=1e-4, atol=1e-4), (where, found, expected)
    else:
        assert found == expected, where


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    """A reader that wrote to its file would spoil only these."""
    folder = tmp_path_factory.mktemp("released")
    for version in EXPECTED:
        shutil.copytree(RELEASED / version, folder / version)
    return folder


@pytest.mark.parametrize(("version", "name"), THINGS)
def test_what_was_stored_opens_whole_and_is_left_as_it_was(copies, monkeypatch, version, name):
    folder, expected = copies / version, EXPECTED[version]
    if name == "marks":
        monkeypatch.setenv("EVOKE_HOME", str(folder))
    assert_holds(contents.content(folder / name), expected["contents"][name])
    assert contents.checksums(folder) == expected["checksums"]


def test_a_profile_from_before_motor_imagery_keeps_its_movement_model():
    profile = open_profile(import_profile(EARLIEST / "profile.zip"))
    models, problems = models_of(profile)
    assert (set(profile.record.models), set(models)) == ({"p300", "imagery"}, {"p300", "movement"})
    assert [own.activity for own in profile.history[:3]] == ["p300", "movement", "p300"]
    assert not problems and "".join(profile.record.unfinished) == "I AM"
    assert load_lexicon(profile).words == {"i": 1, "am": 1}
    assert profile.load_settings().speller.calibration_letters == 3
    # As the release that wrote the profile measured them.
    aucs = list(measured(profile, "p300").values["auc"].values())
    assert aucs == pytest.approx([0.995679, 0.987037, 0.996914], abs=1e-6)
    keep_model(profile, models["p300"])
    assert set(open_profile(profile.code).record.models) == {"p300", "movement"}


@pytest.mark.parametrize("name", FORMATS)
def test_every_version_of_a_format_has_a_file(name):
    own = FORMATS[name]
    kept = {own.version_of(path) for path in RELEASED.glob(f"version*/{own.files}")}
    assert kept == set(range(1, own.newest + 1)), "run python -m tests.released.make versionN"


def test_every_format_with_a_version_is_listed(request):
    root = request.config.rootpath
    versioned = {
        ".".join(path.relative_to(root).with_suffix("").parts)
        for layer in ("app", "hardware", "processing", "stimuli")
        for path in (root / layer).rglob("*.py")
        if re.search(rb"(?m)^(FORMAT_)?VERSION = ", path.read_bytes())
    }
    assert versioned == {own.module for own in FORMATS.values()}


def test_every_kind_method_and_scorer_has_a_model():
    paths = list(RELEASED.glob("version*/models/*/*.model"))
    models, named = list(map(load_model, paths)), {(own.parent.name, own.stem) for own in paths}
    kinds = {*MARKER_KINDS, *(activity.kind for activity in ACTIVITIES.values())}
    assert set(map(kind_of, models)) == kinds
    assert {model.settings.get("scorer") for model in models} >= set(SCORERS)
    methods = {"p300": METHOD_NAMES, "ssvep": FLICKER_METHODS, "errp": ERROR_METHODS}
    assert named >= {(kind, name) for kind, names in methods.items() for name in names}


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_from_a_newer_release_says_so(tmp_path, monkeypatch, name):
    own, folder = FORMATS[name], shutil.copytree(RELEASED / "version1", tmp_path / "copy")
    monkeypatch.setenv("EVOKE_HOME", str(folder))
    path = next(folder.glob(own.files))
    path.write_bytes(newer := own.with_version(path, own.newest + 1))
    top = path.relative_to(folder).parts[0]
    with pytest.raises(PLAIN_ERRORS, match=r"newer (Evoke|release|version)"):
        contents.content(path if top == "models" else folder / top)
    assert path.read_bytes() == newer


def test_released_files_are_never_made_again():
    with pytest.raises(SystemExit, match="exists"):
        make(RELEASED / "version1")


def test_released_files_name_no_folder_of_the_computer_that_made_them():
    for path in filter(lambda own: own.is_file(), RELEASED.glob("version*/**/*")):
        if zipfile.is_zipfile(path):  # So that their bytes can be searched as they are.
            with zipfile.ZipFile(path) as archive:
                assert not any(member.compress_type for member in archive.infolist())
        assert not re.search(rb"/(tmp|home|root|Users|var|work)/|\\Users\\", path.read_bytes()), (
            path
        )
