import numpy as np
import pytest

from hardware.formats.reading import read_recording


@pytest.fixture
def files(data):
    return [data / f"ssvep-kalunga/s07_{part}_raw.fif" for part in ("train", "test")]


def test_a_model_keeps_its_window_and_reads_another_session(evoke, files, tmp_path):
    model = tmp_path / "s07.model"
    assert evoke("calibrate", files[0], "-o", model, "--window", 2, "--json").json["auc"] > 0.9
    found = evoke("evaluate", files[1], "--model", model, "--json").json
    assert (found["paradigm"], found["window_s"]) == ("ssvep", 2)
    assert found["accuracy"] > 0.9
    refused = evoke("decode", files[1], "--model", model, "--window", 1)
    assert refused.status == 2
    assert "keeps its own window" in refused.err


def test_frequencies_replace_a_model(evoke, files):
    windows = evoke("decode", files[0], "--frequencies", "13,17,21", "--json").json["windows"]
    times_s = np.array([window["time"] for window in windows])
    np.testing.assert_allclose(times_s, 1 + 0.1 * np.arange(len(windows)), atol=1e-3)
    recording = read_recording(files[0])
    right = [
        windows[times_s.searchsorted(cue.time_s - recording.times_s[0] + 4)]["label"] == cue.value
        for cue in recording.markers
        if cue.kind == "ssvep" and cue.value != "rest"
    ]
    assert np.mean(right) > 0.8


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("decode", "--frequencies", "13"), "two frequencies"),
        (("decode", "--frequencies", "13,x"), "above zero"),
        (("decode", "--frequencies", "13,170"), "from 2 to"),
        (("decode", "--frequencies", "13,17", "--model", "m"), "not both"),
        (("evaluate", "--frequencies", "13,17", "--method", "csp-lda"), "needs a calibration"),
        (("evaluate", "--window", "6"), "shorter --window"),
        (("evaluate", "--method", "subspace"), "csp-lda"),
    ],
)
def test_a_bad_choice_is_explained(evoke, files, words, message):
    ran = evoke(words[0], files[0], *words[1:])
    assert ran.status == 2
    assert message in ran.err
