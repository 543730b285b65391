from dataclasses import replace

import numpy as np
import pytest

from processing.errors import DataError
from processing.markers import Marker
from processing.p300.calibration import calibrate
from tests.processing import made_up
from tests.processing.made_up import spelling, trained_model, with_markers


@pytest.mark.parametrize("method", ["default", "subspace"])
def test_the_planted_response_is_found(method):
    shares = []
    recording = replace(spelling("WORD"), about={"display": {"refresh_hz": 60}})
    model = calibrate([recording], method, shares.append)
    scores, arrays = model.scores, model.arrays
    assert scores["better_than_chance"] and scores["auc"] > 0.8 and not model.warnings
    assert scores["letters"] == 4 and len(scores["accuracy_by_repetition"]) == 5
    assert scores["accuracy_by_repetition"][-1] == 1 and 12 < scores["expected_flashes"] <= 60
    response = made_up.GAINS @ (arrays["average_target"] - arrays["average_other"])
    assert arrays["average_times_s"][response.argmax()] == pytest.approx(made_up.PEAK_S, abs=0.05)
    assert abs(np.corrcoef(arrays["spatial_patterns"][0], made_up.GAINS)[0, 1]) > 0.7
    assert model.settings["display"] == {"refresh_hz": 60}
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("seed", range(6))
def test_without_a_response_it_says_so(seed):
    model = calibrate([spelling("WORD", response_uv=0, seed=seed)])
    assert model.scores["better_than_chance"] is False
    assert "no better than chance" in model.warnings[0]
    assert model.scores["expected_accuracy"] < 0.5


def test_an_oddball_calibrates_too():
    scores = calibrate([made_up.as_oddball(spelling("WORD"))]).scores
    assert scores["auc"] == pytest.approx(trained_model().scores["auc"], abs=0.06)
    assert scores["letters"] == 0 and scores["accuracy_by_repetition"][-1] == 1


@pytest.mark.parametrize("factor", [0, 1000, np.nan])
def test_a_broken_channel_is_named_and_left_out(factor):
    recording = spelling("WORD")
    recording.samples_uv[3] *= factor
    model = calibrate([recording])
    assert list(model.scores["left_out"]) == ["Oz"] and "Oz" not in model.channels
    assert "Oz" in model.warnings[0] and model.scores["better_than_chance"]


def test_aborted_letters_lost_epochs_and_repeated_files_are_skipped():
    recording = made_up.without_samples(spelling("WORD"), 17, 19)
    recording = with_markers(recording, [*recording.markers, Marker(8, "select/abort")])
    scores = calibrate([recording, recording]).scores
    onsets_s = [marker.time_s for marker in recording.markers if marker.kind == "flash"]
    assert scores["letters"] == 3
    assert scores["flashes"] == 180 - sum(17 - 0.7 < onset_s < 19 for onset_s in onsets_s)


@pytest.mark.parametrize(("kind", "message"), [("flash", "no flashes"), ("cue", "no cues")])
def test_missing_markers_are_named(kind, message):
    recording = spelling("AB")
    with pytest.raises(DataError, match=message):
        calibrate([with_markers(recording, [m for m in recording.markers if m.kind != kind])])


def test_one_letter_or_a_dead_cap_is_refused():
    with pytest.raises(DataError, match="at least 2 letters"):
        calibrate([spelling("A")])
    recording = spelling("AB")
    with pytest.raises(DataError, match="No channel"):
        calibrate([replace(recording, samples_uv=0 * recording.samples_uv)])
