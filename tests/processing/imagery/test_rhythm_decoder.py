import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from processing.decoding import run_decoder
from processing.errors import DataError
from processing.imagery import offline
from processing.imagery.live import decoder_for
from processing.imagery.rhythms.covariances import CovarianceStream
from processing.imagery.rhythms.drift import DriftTracker
from processing.model_file import load_model
from processing.paradigms import Options
from processing.recording import Recording, SignalInfo
from tests.processing.imagery.imagining import cued, imagined, trained
from tests.released import EARLIEST

STORED = EARLIEST / "imagery"
HEX = ("feet", "rest", "right")


def fresh(**subject):
    return cued(trials=3, seed=2, **subject)


def decided(model, recording, size=4096):
    return list(run_decoder(decoder_for(model, recording.info), recording, size))


def table(decisions):
    return np.array([[own.time_s, *own.scores.values()] for own in decisions])


def cut(recording, kept):
    return replace(
        recording, samples_uv=recording.samples_uv[:, kept], times_s=recording.times_s[kept]
    )


def accuracy(model, recording):
    return offline.evaluate([recording], model, Options()).data["accuracy"]


def tones():
    """Each of three channels hums at its own pitch, and swells at its own pace."""
    times_s = np.arange(640) / 128
    swell = 1.2 + np.sin(np.outer([0.5, 0.9, 1.3], times_s))
    samples_uv = 5 * swell * np.sin(2 * np.pi * np.outer([10, 11.5, 19], times_s))
    return Recording(SignalInfo(("C3", "Cz", "C4"), 128.0), samples_uv, times_s)


@settings(max_examples=15)
@given(st.lists(st.integers(0, 500), max_size=12), st.sampled_from([100.0, 250.0]))
def test_windows_are_scipys_covariances_however_the_signal_is_cut(cuts, rate_hz):
    samples_uv, times_s = np.random.default_rng(0).normal(size=(2, 500)), np.arange(500) / rate_hz
    samples_uv[:, 0] = 0
    stream, windows = CovarianceStream([(8, 30)], 1.0, rate_hz), []
    for part in np.split(np.arange(500), sorted(cuts)):
        windows += stream.feed(samples_uv[:, part], times_s[part])
    band = signal.butter(5, (8, 30), "bandpass", fs=rate_hz, output="sos")
    last_uv = signal.sosfilt(band, samples_uv)[:, -round(rate_hz) :]
    assert [own.end_s for own in windows] == pytest.approx(np.arange(1, 5000 / rate_hz + 1) / 10)
    assert [own.covariances is None for own in windows[:10]] == [True] * 9 + [False]
    assert windows[-1].covariances[0] == pytest.approx(last_uv @ last_uv.T / rate_hz)


def test_decisions_depend_on_neither_chunks_nor_markers_nor_the_future():
    whole = table(decided(trained(), fresh()))
    start = table(decided(trained(), replace(cut(fresh(), slice(1280)), markers=()), 5))
    assert len(start) == 81
    assert start == pytest.approx(whole[:81])
    assert whole[:, 1:].sum(axis=1) == pytest.approx(1)


def test_a_model_works_at_another_rate_but_not_one_too_slow():
    assert accuracy(trained(), fresh(rate_hz=250.0)) > 0.85
    with pytest.raises(DataError, match="too slow"):
        decoder_for(trained(), replace(fresh().info, rate_hz=50.0))


def test_a_gap_drops_the_command_until_a_whole_window_has_come():
    recording = imagined((("left", 12.0),))
    since_s = recording.times_s - recording.times_s[0]
    decisions = decided(trained(), cut(recording, (since_s < 6) | (since_s >= 7)))
    before, dropped, after = decisions[40:43]
    assert (before.command, dropped.command, after.command) == ("left", None, "left")
    assert after.time_s - recording.times_s[0] == pytest.approx(9, abs=0.02)


@pytest.mark.parametrize("factor", [0.0, np.nan, 1000.0])
@pytest.mark.parametrize("method", ["default", "csp"])
def test_an_electrode_that_fails_in_use_is_survived(method, factor):
    samples_uv = fresh().samples_uv.copy()
    samples_uv[fresh().info.channels.index("C1")] *= factor
    assert accuracy(trained(method), replace(fresh(), samples_uv=samples_uv)) > 0.8


def test_a_flat_signal_is_not_decoded():
    with pytest.raises(DataError, match="check its electrodes"):
        offline.decode([replace(fresh(), samples_uv=0 * fresh().samples_uv)], trained(), Options())


def test_a_class_held_for_most_of_a_session_stays_a_command_and_rest_is_none():
    recording = imagined((("right", 60.0), ("rest", 10.0), ("feet", 10.0)), seed=2)
    decisions = decided(trained(classes=HEX, window_s=1.0), recording)
    assert "rest" not in {own.command for own in decisions}
    for cue, command in zip(recording.markers, ("right", None, "feet"), strict=True):
        last = [own for own in decisions if 0 < cue.time_s + cue.duration_s - own.time_s < 8]
        assert np.mean([own.command == command for own in last]) > 0.6


def test_drift_is_taken_out_even_when_one_class_dominates():
    rng = np.random.default_rng(0)
    states = np.repeat(rng.choice([2.0, -2.0], 40, p=[0.85, 0.15]), 40)
    tracker = DriftTracker(np.array([[2.0], [-2.0], [0.0]]), np.eye(1))
    centred = np.array([tracker(own) for own in states[:, None] + rng.normal(1.5, 1, (1600, 1))])
    assert (centred[-400:, 0] - states[-400:]).mean() == pytest.approx(0, abs=0.4)


def test_several_files_are_one_session():
    samples_uv = fresh().samples_uv.copy()
    samples_uv[fresh().info.channels.index("C3")] *= 1.5
    drifted = replace(fresh(), samples_uv=samples_uv)
    windows = offline.decode([drifted, drifted], trained(), Options()).data["windows"]
    first, second = np.reshape([own["scores"]["left"] for own in windows], (2, -1))
    assert windows[len(first)]["time"] == pytest.approx(drifted.duration_s + 2)
    assert second[:20].mean() < first[:20].mean()


@pytest.mark.parametrize("name", ["default", "csp"])
def test_a_stored_model_opens_and_decodes_as_it_did(name):
    expected = json.loads((STORED / "expected.json").read_text())[name]
    decisions = decided(load_model(STORED / f"{name}.model"), tones())
    assert [own.scores["left"] for own in decisions[::5]] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "damage",
    [
        lambda model: {"method": "newer"},
        lambda model: {"paradigm": "ssvep"},
        lambda model: {"channels": model.channels[1:]},
        lambda model: {"settings": model.settings | {"classes": ["left"]}},
        lambda model: {"settings": model.settings | {"window_s": 1e9}},
        lambda model: {"arrays": {}},
        lambda model: {"arrays": model.arrays | {"biases": np.full(2, np.nan)}},
        lambda model: {"arrays": model.arrays | {"state_spread": np.zeros((2, 2))}},
    ],
)
def test_a_damaged_or_foreign_model_is_refused(damage):
    with pytest.raises(DataError, match="Calibrate"):
        decoder_for(replace(trained(), **damage(trained())), fresh().info)
