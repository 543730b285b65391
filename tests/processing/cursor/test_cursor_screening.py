from dataclasses import replace

import numpy as np
import pytest

from processing.cursor import offline
from processing.errors import DataError
from processing.model_file import load_model
from processing.paradigms import Options
from tests.processing.cursor.mu_signal import CHANNELS, ORDER, mu_recording
from tests.released import EARLIEST

STORED = EARLIEST / "cursor" / "cursor.model"


def test_screening_finds_the_electrode_and_the_band_that_were_modulated():
    unusual = {"at": "C4", "hz": 13.5, "left": 0.4}
    recording, fresh = mu_recording(3 * ORDER, **unusual), mu_recording(seed=1, **unusual)
    model = offline.calibrate([recording], Options())
    assert (model.channels[0], model.settings["band_hz"]) == ("C4", [11.0, 14.0])
    assert model.scores["better_than_chance"]
    assert offline.evaluate([fresh], model, Options()).data["hit_rate"] == 1
    fixed = offline.calibrate([recording], Options("fixed"))
    assert fixed.channels[0] == "C3"
    assert fixed.scores["auc"] < 0.75 < 0.95 < model.scores["auc"]


def test_without_control_the_choice_stays_at_c3_and_its_score_at_chance():
    noise = [mu_recording(2 * ORDER, left=1, seed=seed) for seed in range(6)]
    models = [offline.calibrate([own], Options()) for own in noise]
    assert {(own.channels[0], own.scores["better_than_chance"]) for own in models} == {
        ("C3", False)
    }
    assert np.mean([own.scores["auc"] for own in models]) < 0.62


def test_a_dead_electrode_is_named_and_left_out():
    recording = mu_recording(2 * ORDER)
    recording.samples_uv[CHANNELS.index("FC3")] = np.nan
    model = offline.calibrate([recording], Options())
    assert model.channels == ("C3", "CP3", "Cz")
    assert "FC3" in model.warnings[0]


@pytest.mark.parametrize(
    ("recordings", "options", "words"),
    [
        ([mu_recording()], Options(), "there are 4 and 4"),
        (2 * [mu_recording()], Options(), "there are 4 and 4"),
        ([mu_recording(12 * (1,))], Options(), "there are 12 and 0"),
        ([mu_recording()], Options("csp"), "no method"),
        ([mu_recording()], Options(window_s=2), "window"),
    ],
)
def test_what_cannot_be_screened_is_refused(recordings, options, words):
    with pytest.raises(DataError, match=words):
        offline.calibrate(recordings, options)


def test_a_model_of_the_first_version_opens_and_decodes():
    balls = offline.decode([mu_recording()], load_model(STORED), Options()).data["balls"]
    assert tuple(own["result"] for own in balls) == ORDER
    assert [own["time"] for own in balls] == pytest.approx(np.arange(3, 27, 3), abs=0.01)


@pytest.mark.parametrize(
    "damage",
    [{"settings": {}}, {"settings": {"band_hz": [13, 8]}}, {"channels": ()}, {"paradigm": "p300"}],
)
def test_a_damaged_or_foreign_model_is_refused(damage):
    with pytest.raises(DataError, match="Calibrate again"):
        offline.decode([mu_recording()], replace(load_model(STORED), **damage), Options())
