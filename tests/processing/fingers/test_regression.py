from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal
from sklearn.linear_model import Ridge

from processing.decoding import run_decoder
from processing.errors import DataError
from processing.filters import CausalFilter, band_pass, notch
from processing.fingers import features, offline, ridge
from processing.fingers.bank import FilterBank
from processing.fingers.live import Regression
from processing.model_file import load_model
from processing.paradigms import Options
from processing.recording import SignalInfo
from tests.processing.fingers.glove import gloved_recording, plain_recording
from tests.released import EARLIEST

GRIP = Options(targets=("grip",))


@pytest.fixture(scope="module")
def model():
    return offline.calibrate([plain_recording()], GRIP)


@pytest.fixture(scope="module")
def fresh():
    return plain_recording(1, 20)


def changed(recording, where, value):
    samples_uv = recording.samples_uv.copy()
    samples_uv[where] = value
    return replace(recording, samples_uv=samples_uv)


def predictions(model, recording, size=4096):
    outputs = run_decoder(Regression(model, recording.info), recording, size)
    return np.array([(own.time_s, *own.values) for own in outputs]).reshape(-1, 2)


def test_a_new_recording_is_predicted_in_the_targets_own_unit(model, fresh):
    data = offline.decode([fresh], model, Options()).data
    true = np.interp(data["times"], fresh.times_s, fresh.samples_uv[3])
    error = np.mean((true - data["predicted"]["grip"]) ** 2)
    assert error < 0.2 * true.var()
    scores = offline.evaluate([fresh], model, Options()).data
    assert scores["squared_error"] == pytest.approx(error, rel=0.3)
    assert scores["correlation"] == pytest.approx(model.scores["correlation"], abs=0.05)
    assert model.scores["better_than_chance"]


@pytest.mark.parametrize("seed", range(3))
def test_an_unrelated_target_is_not_called_predictable_even_if_given_twice(seed):
    model = offline.calibrate(2 * [plain_recording(seed, depth=0)], GRIP)
    assert not model.scores["better_than_chance"]
    assert "chance" in model.warnings[0]


@settings(max_examples=6)
@given(st.integers(5, 700), st.integers(400, 1200))
def test_predictions_depend_on_neither_the_chunks_nor_the_future(model, fresh, size, end):
    start = replace(fresh, samples_uv=fresh.samples_uv[:, :end], times_s=fresh.times_s[:end])
    early = predictions(model, start, size)
    assert len(early) == end // 12 - 16
    assert early == pytest.approx(predictions(model, fresh)[: len(early)])


def test_predictions_owe_nothing_to_the_target(model, fresh):
    absent = replace(
        fresh, info=SignalInfo(("c3", "Cz", "C4"), 250.0), samples_uv=fresh.samples_uv[:3]
    )
    for other in (absent, changed(fresh, 3, 0), changed(fresh, 3, np.nan)):
        assert np.array_equal(predictions(model, other), predictions(model, fresh))


def test_a_finger_that_is_typed_as_eeg_and_not_named_is_no_feature():
    plain = plain_recording(depth=0)
    info = SignalInfo((*plain.info.channels, "Other"), 250.0)
    twice = replace(plain, info=info, samples_uv=plain.samples_uv[[0, 1, 2, 3, 3]])
    model = offline.calibrate([twice], GRIP)
    assert model.channels == ("C3", "Cz", "C4")
    assert not model.scores["better_than_chance"]


def test_nothing_is_predicted_across_a_gap_or_from_dead_electrodes(model, fresh):
    late = replace(fresh, times_s=fresh.times_s + 3.0 * (fresh.times_s >= 10))
    for broken in (late, changed(fresh, np.s_[:, 2500:3250], np.nan)):
        times_s = predictions(model, broken)[:, 0]
        assert not ((times_s > 10.05) & (times_s < 13.75)).any()
        assert (times_s > 14).any()
    assert not predictions(model, changed(fresh, np.s_[:3], 7)).size


@pytest.mark.parametrize("fault", [0, np.nan, np.inf, 1e6 * np.cos(np.arange(5000))])
def test_a_broken_electrode_is_survived(model, fresh, fault):
    assert offline.evaluate([changed(fresh, 1, fault)], model, Options()).data["correlation"] > 0.9


def test_a_signal_in_another_unit_is_brought_back(model, fresh):
    milli = changed(fresh, np.s_[:3], fresh.samples_uv[:3] / 1000)
    found, clean = (offline.traces_of([own], model) for own in (milli, fresh))
    assert found.predicted == pytest.approx(clean.predicted, abs=0.01)
    assert "1000" in found.warnings[0]


def test_bands_follow_the_rate(model):
    tops = [max((high for _, high in features.bands_for(hz)), default=0) for hz in (20, 100, 1000)]
    assert tops == [0, 45, 170]
    with pytest.raises(DataError, match="cannot carry"):
        Regression(model, plain_recording(rate_hz=100.0).info)


@settings(max_examples=8)
@given(st.integers(1, 64), st.integers(1, 9))
def test_the_bank_gives_what_its_filters_give_one_by_one(size, cut):
    samples = np.random.default_rng(size).normal(3000, 10, (2, 10 * size))
    common, band = np.vstack([band_pass(1, 999, 500, 1), notch(50, 500)]), band_pass(8, 13, 500)
    bank, clean = FilterBank(common, [band], size), CausalFilter(common)(samples)
    found = np.dstack([bank(own) for own in np.hsplit(samples, [cut * size])])
    assert found == pytest.approx(np.array([clean, signal.sosfilt(band, clean)]), abs=1e-6)


def test_each_lag_is_a_cubic_fitted_to_the_past():
    values = np.random.default_rng(0).normal(size=40)
    found = features.lagged(values[None])[0, :, -1]
    cubic = np.polyfit(np.arange(9), values[-9:], 3)
    assert found[:2] == pytest.approx(np.polyval(cubic, [8, 6]))
    assert found[-1] == pytest.approx(signal.savgol_filter(values, 9, 3)[-13])


@given(st.integers(264, 5000))
def test_blocks_are_contiguous_and_further_apart_than_a_step_looks_back(count):
    blocks = ridge.blocks_of(np.arange(count))
    assert all(own.size and (np.diff(own) == 1).all() for own in blocks)
    assert all(b[0] - a[-1] > 2 * features.HISTORY for a, b in pairwise(blocks))


def test_the_ridge_is_scikit_learns_and_a_block_never_sees_its_own_target():
    rng, steps = np.random.default_rng(0), np.arange(600)
    inputs = rng.normal(size=(5, 2, 600))
    target = 7 + inputs[3, 1] + rng.normal(size=600)
    fitted = ridge.fit(inputs, target, steps)
    table = inputs[fitted.chosen].reshape(-1, 600).T
    assert fitted(inputs) == pytest.approx(
        Ridge(600 * fitted.penalty).fit(table, target).predict(table)
    )
    block, spoiled = ridge.blocks_of(steps)[2], target.copy()
    spoiled[block] = 100 * inputs[0, 0, block]
    before, after = (ridge.held_out(inputs, own, steps)[block] for own in (target, spoiled))
    assert np.array_equal(before, after)


@pytest.mark.parametrize(
    ("recording", "targets", "words"),
    [
        (plain_recording(), ("Wrist",), "no channel called Wrist.*C3, Cz, C4, Grip"),
        (plain_recording(), (), "--targets"),
        (plain_recording(), ("C3", "Cz", "C4"), "no channel carries"),
        (changed(plain_recording(), 3, 5), ("Grip",), "Grip is constant"),
        (changed(plain_recording(), 3, np.nan), ("Grip",), "Grip is constant or empty"),
        (plain_recording(seconds=10), ("Grip",), "too short: 10 s"),
    ],
)
def test_what_cannot_be_learned_is_refused(recording, targets, words):
    with pytest.raises(DataError, match=words):
        offline.calibrate([recording], Options(targets=targets))


@pytest.mark.parametrize("damage", [{"arrays": {}}, {"settings": {}}, {"channels": ("C3",)}])
def test_a_damaged_model_is_refused(model, fresh, damage):
    with pytest.raises(DataError, match="Calibrate again"):
        offline.decode([fresh], replace(model, **damage), Options())


def test_a_stored_model_still_reads_the_simulated_grid():
    stored = load_model(EARLIEST / "fingers" / "fingers.model")
    found = [
        offline.evaluate([gloved_recording(5, strength, 1)], stored, Options()).data["correlation"]
        for strength in (2, 0)
    ]
    assert found[0] > 0.8
    assert abs(found[1]) < 0.2
