from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import linalg
from sklearn.base import clone
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

from hardware.formats.reading import read_recording
from processing.analysis.csp import BAND_HZ, Window, calm_epochs, latency_image, window_component
from processing.analysis.epochs import labelled_epochs
from processing.errors import DataError
from processing.p300.calibration import calibrate
from processing.p300.csp_latency import CspLatencyClassifier
from processing.p300.trials import labelled_trials
from tests.processing.made_up import GAINS, spelling

TIMES_S = np.arange(0.005, 0.8, 0.01)


def simulated(*sources):
    """Noise, and after each target flash a bump for each (latency, gains)."""
    quiet = spelling("ABCDEFGH", response_uv=0, repetitions=8)
    trials = labelled_trials(quiet.markers, 0.8)
    since_s = quiet.times_s - np.concatenate([own.times_s[own.labels] for own in trials])[:, None]
    response_uv = sum(
        np.outer(gains, np.exp(-(((since_s - at_s) / 0.04) ** 2)).sum(axis=0))
        for at_s, gains in sources
    )
    return replace(quiet, samples_uv=quiet.samples_uv + response_uv)


def cut(*recordings):
    epochs = labelled_epochs(recordings, "flash", BAND_HZ, TIMES_S)
    calm = calm_epochs(epochs.samples_uv, epochs.labels == "target")
    return epochs.samples_uv[calm], epochs.labels[calm] == "target", TIMES_S, epochs.trials[calm]


@pytest.fixture(scope="module")
def one_source():
    return cut(simulated((0.31, 14 * GAINS)))


def bright_points_s(image):
    return image.latencies_s[np.argwhere(image.brightness > 0.5)] + 0.01


def elongation(image):
    """The spread of the bright points along the diagonal, over that across it."""
    learned_s, measured_s = bright_points_s(image).T
    return np.std(learned_s + measured_s) / np.std(learned_s - measured_s)


@pytest.mark.parametrize("rotate", [True, False])
def test_one_source_is_a_blob_at_its_latency(one_source, rotate):
    image = latency_image(*one_source, rotate=rotate)
    assert image.best_latency_s == pytest.approx(0.31, abs=0.0201)
    assert np.median(bright_points_s(image), axis=0) == pytest.approx([0.31, 0.31], abs=0.0201)
    assert elongation(image) < 1.5
    window, *others = image.windows()
    assert not (rotate and others)
    assert 0.22 < window.start_s < 0.3 < 0.32 < window.end_s < 0.4


def test_a_travelling_source_is_a_streak_with_several_windows():
    path = [(0.2 + 0.07 * step, 14 * np.eye(6)[step]) for step in range(6)]
    image = latency_image(*cut(simulated(*path)))
    assert elongation(image) > 3
    windows = sorted(image.windows(), key=lambda window: window.start_s)
    assert len(windows) >= 3
    assert all(a.end_s < b.start_s for a, b in pairwise(windows))


def test_shuffled_labels_leave_the_image_nearly_black(one_source):
    epochs_uv, targets, times_s, letters = one_source
    for seed in range(5):
        shuffled = np.random.default_rng(seed).permutation(targets)
        assert latency_image(epochs_uv, shuffled, times_s, letters).brightness.mean() < 0.01


def test_a_pixel_is_the_held_out_ratio_of_the_generalised_eigenvector(one_source):
    epochs_uv, targets, times_s, letters = one_source

    def joined(mask, start_s):
        return np.hstack(epochs_uv[mask][:, :, (times_s > start_s) & (times_s < start_s + 0.02)])

    one, two = (joined((letters < 6) & own, 0.28).astype(float) for own in (targets, ~targets))
    weights = linalg.eigh(one @ one.T, two @ two.T)[1][:, -1]
    powers = [
        np.mean((weights @ joined((letters >= 6) & o, 0.32)) ** 2) for o in (targets, ~targets)
    ]
    image = latency_image(*one_source, rotate=False)
    assert image.ratios[14, 16] == pytest.approx(np.sqrt(powers[0] / powers[1]))


def test_the_head_map_has_the_place_and_polarity_of_the_source():
    epochs_uv, targets, times_s, _ = cut(simulated((0.24, -14 * np.eye(6)[3])))
    correlations = window_component(epochs_uv, targets, times_s, Window(0.22, 0.26)).correlations
    assert correlations[3] < -0.8 < -0.5 < np.delete(correlations, 3).min()


def test_an_average_reference_and_a_pop_do_not_move_the_best_latency(one_source):
    epochs_uv, targets, times_s, letters = one_source
    epochs_uv = epochs_uv - epochs_uv.mean(axis=1, keepdims=True)
    popped = np.flatnonzero(targets)[::40]
    epochs_uv[popped, :2, 58:62] += np.array([[300], [-300]], np.float32)
    calm = calm_epochs(epochs_uv, targets)
    assert not calm[popped].any()
    image = latency_image(epochs_uv[calm], targets[calm], times_s, letters[calm])
    assert image.best_latency_s == pytest.approx(0.31, abs=0.0201)


def test_one_letter_cannot_be_cross_validated():
    with pytest.raises(DataError, match="two cued letters"):
        latency_image(*cut(spelling("A")))


def test_the_competition_responds_between_200_and_450_ms(data):
    paths = sorted((data / "p300-competition").glob("train*"))
    image = latency_image(*cut(*map(read_recording, paths)))
    assert 0.2 <= image.best_latency_s <= 0.45
    assert image.windows()


def test_the_estimator_works_within_scikit_learn(one_source):
    epochs_uv, targets, *_ = one_source
    pipeline = make_pipeline(clone(CspLatencyClassifier(period_s=0.01)))
    assert cross_val_score(pipeline, epochs_uv, targets, cv=3, scoring="roc_auc").min() > 0.95
    shuffled = np.random.default_rng(0).permutation(targets)
    assert cross_val_score(pipeline, epochs_uv, shuffled, cv=3, scoring="roc_auc").mean() < 0.6


def test_the_windows_calibrate_a_speller():
    model = calibrate([spelling("TRAIN5", response_uv=10)], "csp-latency")
    assert model.scores["auc"] > 0.9
