from functools import cache

import numpy as np
import pytest
from scipy import linalg, signal, stats
from sklearn.base import clone
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

from processing.toolbox import classifiers, features, spatial, temporal
from processing.toolbox.assembly import PipelineClassifier, estimator_of
from processing.toolbox.comparison import labelled_epochs
from processing.toolbox.riemann import RiemannClassifier
from processing.toolbox.spec import CHOICES, PipelineSpec
from processing.toolbox.validation import LetterSplit
from tests.processing.made_up import as_oddball, spelling

SAMPLES, LDA = features.Samples(), classifiers.LDA("auto")
FILTERS = [
    temporal.BandPass(25, order=2),
    temporal.BandPass(25, order=2, family="chebyshev"),
    temporal.Notch(25, 10),
    temporal.Decimate(2),
    spatial.SelectChannels([1, 2]),
    spatial.CommonAverage(),
    spatial.CSP(),
    spatial.Xdawn(),
]
CHAINS = [
    *([step, SAMPLES, LDA] for step in FILTERS),
    [features.BandPower(25), LDA],
    [features.TimeFrequency(25), LDA],
    [features.Autoregressive(), LDA],
    [SAMPLES, classifiers.LDA()],
    [SAMPLES, classifiers.BayesianLDA()],
    [SAMPLES, classifiers.StepwiseLDA()],
    [SAMPLES, classifiers.LinearSVM()],
    [SAMPLES, classifiers.RidgeRegression()],
    [RiemannClassifier()],
    [PipelineClassifier(PipelineSpec())],
]


@cache
def epochs(oddball=False):
    recording = spelling("WORD", response_uv=25, interval_s=0.8, repetitions=4)
    return labelled_epochs([as_oddball(recording) if oddball else recording])


@pytest.mark.parametrize("oddball", [False, True])
@pytest.mark.parametrize("chain", CHAINS, ids=str)
def test_every_estimator_works_under_clone_pipeline_and_cross_val_score(chain, oddball):
    X, y, groups = epochs(oddball)
    pipeline, folds = clone(make_pipeline(*chain)), LetterSplit("hold-out")
    assert cross_val_score(pipeline, X, y, groups=groups, cv=folds, scoring="roc_auc") > 0.7


@pytest.mark.parametrize(
    ("space", "kind"), list(zip(CHOICES["spatial"], CHOICES["features"], strict=True))
)
def test_the_stored_arrays_score_as_the_scikit_learn_pipeline_does(space, kind):
    X, y, _ = epochs()
    spec = PipelineSpec(spatial=space, features=kind)
    expected = estimator_of(spec).fit(X, y).decision_function(X)
    assert PipelineClassifier(spec).fit(X, y).scorer_(X) == pytest.approx(expected, abs=1e-6)


def test_riemann_scores_as_pyriemann_does():
    from pyriemann.estimation import XdawnCovariances
    from pyriemann.tangentspace import TangentSpace
    from sklearn.linear_model import LogisticRegression

    X, y, _ = labelled_epochs([spelling("ABC", repetitions=4)], "riemann")
    X = X - X.mean(axis=2, keepdims=True, dtype=float)
    peer = make_pipeline(XdawnCovariances(3, estimator="oas"), TangentSpace(), LogisticRegression())
    scores = [own.fit(X, y).decision_function(X) for own in (peer, RiemannClassifier())]
    assert np.corrcoef(scores)[0, 1] > 0.999


def test_xdawn_parts_responses_that_overlap():
    response, onsets = np.outer([1.0, -2.0], np.hanning(10)), np.array([0, 3, 7, 20, 24, 40, 60])
    labels, whole = onsets < 60, np.zeros((2, 70))
    for onset in onsets[labels]:
        whole[:, onset : onset + 10] += response
    X = np.stack([whole[:, onset : onset + 10] for onset in onsets])
    assert spatial.Xdawn(1).fit(X, labels, onsets).response_ == pytest.approx(response)


def test_features_follow_their_formulas():
    X = np.random.default_rng(0).normal(size=(1, 1, 50))
    assert np.exp(features.BandPower(50).fit_transform(X)).sum() == pytest.approx(np.mean(X**2))
    products = signal.correlate(*[X.ravel() - X.mean()] * 2)[49:]
    expected = linalg.solve_toeplitz(products[:4], products[1:5])
    assert features.Autoregressive(4).fit_transform(X)[0] == pytest.approx(expected)


def test_a_chebyshev_band_passes_its_band_and_stops_the_rest():
    waves = np.sin(2 * np.pi * np.outer([5, 20], np.arange(4000) / 200))[None]
    passed = temporal.BandPass(200, family="chebyshev").fit_transform(waves)[0, :, 3000:]
    assert passed.std(axis=1) * 2**0.5 == pytest.approx([0.97, 0], abs=0.035)


def test_stepwise_keeps_what_is_significant_and_survives_a_copied_feature():
    X = np.random.default_rng(0).normal(size=(400, 12))
    X[:, 11] = X[:, 0]
    y = X[:, 0] - X[:, 5] > stats.norm.ppf(0.8)
    weights = classifiers.StepwiseLDA(0.001, 0.002).fit(X, y).weights_
    assert set(np.flatnonzero(weights)) in ({0, 5}, {5, 11})


@pytest.mark.parametrize(
    ("validation", "tested"),
    [
        ("hold-out", [{6, 7}]),
        ("k-fold", [{0, 5}, {1, 6}, {2, 7}, {3}, {4}]),
        ("leave-one-out", [{letter} for letter in range(8)]),
    ],
)
def test_folds_keep_letters_whole(validation, tested):
    letters = np.repeat(np.arange(8), 3)
    folds = list(LetterSplit(validation).split(letters, groups=letters))
    assert [set(letters[test]) for _, test in folds] == tested
    assert not any(set(letters[train]) & set(letters[test]) for train, test in folds)
