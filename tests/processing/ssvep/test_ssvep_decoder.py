from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.cross_decomposition import CCA
from sklearn.model_selection import cross_val_score

from processing.decoding import run_decoder
from processing.errors import DataError
from processing.model_file import load_model, save_model
from processing.paradigms import Options
from processing.ssvep import offline
from processing.ssvep.blocks import BlockStream
from processing.ssvep.calibration import uncalibrated_model
from processing.ssvep.cca import squared_correlations
from processing.ssvep.csp_lda import kept_trials
from processing.ssvep.decoder import SsvepDecoder
from processing.ssvep.estimator import SsvepClassifier
from processing.ssvep.stored import METHODS
from tests.processing.ssvep.flickering import CLASSES, gazing, trained

UNSEEN = ("rest", "15", "6", "10")


def scored(recording, model):
    return offline.evaluate([recording], model, Options()).data


@pytest.mark.parametrize("method", METHODS)
def test_every_method_reads_unseen_trials_from_a_stored_model(method, tmp_path):
    save_model(trained(method), tmp_path / "model")
    accuracy = scored(gazing(UNSEEN, seed=1), load_model(tmp_path / "model"))["accuracy"]
    # The others cannot tell this strong alpha from flicker at 10 Hz.
    assert accuracy > (0.85 if method in ("default", "trca") else 0.5)


@pytest.mark.parametrize("method", METHODS)
def test_decisions_depend_neither_on_chunk_size_nor_on_the_future(method):
    recording, model = gazing(["15"], seed=1), trained(method)
    start = replace(
        recording, samples_uv=recording.samples_uv[:, :800], times_s=recording.times_s[:800]
    )
    early = list(run_decoder(SsvepDecoder(model, recording.info), start, 7))
    assert len(early) == 22
    assert early == offline.decisions(recording, model)[:22]


@given(
    st.sampled_from([100.0, 128.0, 250.0, 512.0, 2048.0]), st.integers(1, 300), st.integers(1, 99)
)
def test_blocks_are_the_same_however_a_signal_with_a_gap_is_cut(rate_hz, size, gap):
    samples_uv = np.random.default_rng(0).normal(size=(2, int(rate_hz)))
    times_s = np.arange(int(rate_hz)) / rate_hz
    times_s[gap:] += 0.5
    whole = BlockStream(rate_hz, (6,)).feed(samples_uv, times_s)
    stream = BlockStream(rate_hz, (6,))
    pieces = [slice(start, start + size) for start in range(0, times_s.size, size)]
    cut = [block for at in pieces for block in stream.feed(samples_uv[:, at], times_s[at])]
    assert [(b.end_s, b.fresh) for b in cut] == [(b.end_s, b.fresh) for b in whole]
    np.testing.assert_allclose([b.samples_uv for b in cut], [b.samples_uv for b in whole])


def test_a_command_ends_before_the_window_has_emptied():
    decided = offline.decisions(gazing(["rest", "15", "rest"], seed=2), trained())
    on_s = [own.time_s for own in decided if own.command]
    assert 6 < on_s[0] < 7.2
    assert 9.9 < on_s[-1] < 10.35
    assert all((own.evidence["15"] == 1) == (own.command == "15") for own in decided)


def test_a_gap_drops_the_command():
    recording = gazing(["15"], seed=2)
    times_s = recording.times_s + 0.5 * (recording.times_s > 3)
    decided = offline.decisions(replace(recording, times_s=times_s), trained())
    assert [own.command for own in decided if 2.75 < own.time_s < 4.4] == ["15", "15", "15", None]


@pytest.mark.parametrize("gain", [0, 1000, np.nan])
def test_a_channel_that_breaks_after_calibration_does_not_stop_decoding(gain):
    recording = gazing(UNSEEN, seed=1)
    recording.samples_uv[1] *= gain
    assert scored(recording, trained())["accuracy"] > 0.8


def test_a_dead_signal_gives_no_command():
    recording = gazing(["15"])
    recording.samples_uv[:] = 0
    assert {own.command for own in offline.decisions(recording, trained())} == {None}


@pytest.mark.parametrize("rate_hz", [125.0, 1000.0])
def test_a_model_decodes_another_rate(rate_hz):
    assert scored(gazing(UNSEEN, rate_hz=rate_hz, seed=1), trained())["accuracy"] > 0.85


@pytest.mark.parametrize(("method", "alpha_uv"), [("default", 4), ("cca", 0), ("fbcca", 0)])
def test_without_calibration_labels_are_frequencies_and_rest_gives_few_commands(method, alpha_uv):
    recording = gazing(UNSEEN * 2, response_uv=3.0, alpha_uv=alpha_uv, seed=1)
    model = uncalibrated_model((6, 10, 15), recording.info, method=method)
    assert {own.label for own in offline.decisions(recording, model)} == {"6", "10", "15"}
    found = scored(recording, model)
    assert found["accuracy"] > 0.9
    assert found["command_right"] > 0.7
    assert found["command_at_rest"] < 0.1


def test_a_model_with_an_array_missing_is_refused():
    arrays = {name: own for name, own in trained().arrays.items() if name != "method_filters"}
    with pytest.raises(DataError, match="damaged"):
        SsvepDecoder(replace(trained(), arrays=arrays), gazing([]).info)


def test_canonical_correlation_agrees_with_scikit_learn():
    signal = np.random.default_rng(0).normal(size=(4, 160))
    angles = 2 * np.pi * np.outer(np.arange(160) / 160, [8.5, 17, 25.5])
    pair = CCA(1, max_iter=5000, tol=1e-12).fit_transform(
        signal.T, np.c_[np.sin(angles), np.cos(angles)]
    )
    expected = np.corrcoef(*(own.ravel() for own in pair))[0, 1] ** 2
    assert squared_correlations(signal, (8.5,))[0] == pytest.approx(expected, abs=1e-5)


def test_csp_lda_rejects_the_trial_in_which_the_person_looked_away():
    generator = np.random.default_rng(0)
    features = [generator.normal(mean, 0.3, (30, 2)) for mean in (2, 2, 0, 2, 0, 0, 0, 0)]
    assert np.flatnonzero(~kept_trials(features, np.arange(8) < 4)).tolist() == [2]


def test_the_estimator_works_in_scikit_learns_cross_validation():
    samples_uv = gazing(CLASSES * 4).samples_uv
    epochs_uv = np.array([samples_uv[:, 256 * (1 + 5 * n) :][:, :768] for n in range(16)])
    assert cross_val_score(SsvepClassifier(256), epochs_uv, np.array(CLASSES * 4), cv=2).min() > 0.8
