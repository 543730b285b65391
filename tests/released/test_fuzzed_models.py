"""A damaged model decodes to finite numbers, or is refused in words."""

import json
from functools import cache

import pytest

from hardware.formats.reading import read_recording
from processing.errors import DataError
from processing.model_file import load_model
from processing.paradigms import Options, paradigm_named
from tests.released import RELEASED
from tests.released.contents import EXCERPT
from tests.released.damage import (
    cases,
    damaged_array,
    damaged_bytes,
    damaged_data,
    members_of,
    npy,
    zipped,
)

MODELS = RELEASED / "version1" / "models"
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@cache
def excerpt(kind):
    return read_recording(MODELS / kind / EXCERPT)


def damaged(path, rng):
    """The file's bytes, and where the damage is. Mostly the zip's checksums are made to agree."""
    members, how = members_of(path), rng.random()
    header, name = json.loads(members["model.json"]), "model.json"
    if how < 0.1:
        return damaged_bytes(path.read_bytes(), rng), "bytes"
    if how < 0.2:
        name = rng.choice(list(members))
        members[name] = damaged_bytes(members[name], rng)
    elif how < 0.55:
        key, array = rng.choice(list(load_model(path).arrays.items()))
        members[name := f"{key}.npy"] = npy(damaged_array(array, rng))
    else:
        some = header | {"settings": damaged_data(header["settings"], rng)}
        members[name] = json.dumps(some if how < 0.85 else damaged_data(header, rng))
    return zipped(members), name


def decode(path, kind, adapt):
    model, recording = load_model(path), excerpt(kind)
    found = paradigm_named(model.paradigm).decode([recording], model, Options(adapt=adapt))
    json.dumps(found.data, allow_nan=False)


@pytest.mark.parametrize("kind", sorted(folder.name for folder in MODELS.iterdir()))
def test_a_damaged_model_decodes_or_is_refused(tmp_path, kind):
    originals, path, refused = sorted((MODELS / kind).glob("*.model")), tmp_path / "model", 0
    for seed, rng in cases(22):
        original = originals[seed % len(originals)]
        content, where = damaged(original, rng)
        path.write_bytes(content)
        try:
            decode(path, kind, adapt=rng.random() < 0.5)
        except DataError:
            refused += 1
        except Exception as error:
            error.add_note(f"seed {seed}: {where} of {original.name}")
            raise
    assert refused
