import io
import json
import os
import pickle
import zipfile

import numpy as np
import pytest

from processing import model_file
from processing.errors import DataError
from processing.model_file import Model, load_model, save_model

WEIGHTS = np.arange(6.0).reshape(2, 3).T
MODEL = Model("p300", "m", ("Cz", "É"), 256.0, {"a": [1]}, {"auc": 0.9}, {"w": WEIGHTS}, ("!",))


@pytest.fixture
def path(tmp_path):
    save_model(MODEL, tmp_path / "model")
    return tmp_path / "model"


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    members[name] = change(members[name])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in members.items():
            archive.writestr(member, content)


def test_a_model_comes_back_as_it_was_and_opens_in_numpy(path):
    loaded = load_model(path)
    assert vars(loaded) | {"arrays": None} == vars(MODEL) | {"arrays": None}
    np.testing.assert_array_equal(loaded.arrays["w"], WEIGHTS)
    with np.load(path) as archive:
        np.testing.assert_array_equal(archive["w"], WEIGHTS)


@pytest.mark.skipif(os.name != "posix", reason="POSIX permissions")
def test_only_the_owner_may_read_it(path):
    assert path.stat().st_mode & 0o077 == 0


def test_a_full_disk_leaves_the_old_model_and_no_litter(path, monkeypatch):
    def refuse(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(DataError, match="No space left"):
        save_model(Model("other", "m", (), 1.0), path)
    assert load_model(path).paradigm == "p300"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("content", "message"), [(None, "no model"), (b"", "empty"), (pickle.dumps(1), "not an Evoke")]
)
def test_other_files_are_named_for_what_they_are(tmp_path, content, message):
    if content is not None:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(DataError, match=message):
        load_model(tmp_path / "file")


def test_no_cut_or_changed_byte_gives_wrong_weights(path):
    whole = path.read_bytes()
    for place in range(0, len(whole), 3):
        path.write_bytes(whole[:place])
        with pytest.raises(DataError):
            load_model(path)
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            loaded = load_model(path)
        except DataError:
            continue
        np.testing.assert_array_equal(loaded.arrays["w"], WEIGHTS)


def test_a_newer_version_asks_for_an_update(path):
    rewrite(path, "model.json", lambda text: json.dumps(json.loads(text) | {"version": 99}))
    with pytest.raises(DataError, match="newer"):
        load_model(path)


def test_an_array_of_objects_is_refused(path):
    stream = io.BytesIO()
    np.save(stream, np.array([{}], dtype=object))
    rewrite(path, "w.npy", lambda _: stream.getvalue())
    with pytest.raises(DataError, match="damaged"):
        load_model(path)


def test_the_size_limit_counts_unpacked_bytes(path, monkeypatch):
    monkeypatch.setattr(model_file, "MAX_BYTES", 10_000)
    rewrite(path, "w.npy", lambda _: bytes(20_000))
    with pytest.raises(DataError, match="too large"):
        load_model(path)
