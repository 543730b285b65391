import pytest

from processing.model_file import load_model
from tests.processing.made_up import spelling, with_markers, write_fif


@pytest.fixture
def recording(tmp_path):
    return write_fif(spelling("WORD"), tmp_path / "word_raw.fif")


def test_it_writes_a_model_and_may_replace_one(evoke, recording, tmp_path):
    assert "of letters right" in evoke("calibrate", recording, "-o", tmp_path / "m").out
    result = evoke("calibrate", recording, "-o", tmp_path / "m", "--json").json
    assert (result["paradigm"], result["warnings"]) == ("p300", [])
    assert result["auc"] == load_model(tmp_path / "m").scores["auc"] > 0.8


def test_it_never_overwrites_a_recording(evoke, recording):
    before = recording.read_bytes()
    assert evoke("calibrate", recording, "-o", recording).status == 2
    assert recording.read_bytes() == before


def test_an_unknown_method_lists_the_known_ones(evoke, recording, tmp_path):
    ran = evoke("calibrate", recording, "-o", tmp_path / "m", "--method", "magic")
    assert ran.status == 2 and "subspace" in ran.err and not (tmp_path / "m").exists()


def test_a_recording_without_a_task_suggests_renaming_markers(evoke, tmp_path):
    word = spelling("A")
    path = write_fif(with_markers(word, word.markers[:1]), tmp_path / "rest_raw.fif")
    ran = evoke("calibrate", path, "-o", tmp_path / "m")
    assert ran.status == 2 and "--marker" in ran.err
