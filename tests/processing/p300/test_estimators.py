import numpy as np
import pytest
from scipy import linalg
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score

from processing.p300.moments import denoised, stationary_covariance
from processing.p300.subspace import SubspaceClassifier, subspace_filters
from processing.p300.template import TemplateClassifier

RESPONSE = np.outer([1, 0.5, 0, -0.5], np.exp(-(((np.arange(20) - 8) / 2.5) ** 2)))


def epochs(count, seed):
    labels = np.arange(count) % 6 == 0
    noise = np.random.default_rng(seed).normal(size=(count, *RESPONSE.shape))
    return noise + labels[:, None, None] * RESPONSE, labels


@pytest.mark.parametrize("estimator", [TemplateClassifier(), SubspaceClassifier()])
def test_estimators_work_in_scikit_learn(estimator):
    samples, labels = epochs(600, 0)
    assert cross_val_score(estimator, samples, labels * 1, cv=3, scoring="roc_auc").mean() > 0.88


def test_the_default_beats_shrinkage_lda_on_little_data():
    (train, known), (test, labels) = epochs(120, 0), epochs(3000, 1)
    ours = TemplateClassifier().fit(train, known).decision_function(test)
    lda = LinearDiscriminantAnalysis("lsqr", "auto").fit(train.reshape(120, -1), known)
    theirs = lda.decision_function(test.reshape(3000, -1))
    assert roc_auc_score(labels, ours) > roc_auc_score(labels, theirs) + 0.02


def test_denoising_halves_the_error_of_an_average():
    noisy = RESPONSE + np.random.default_rng(0).normal(0, 0.2, RESPONSE.shape)
    error = np.sum((denoised(noisy, 0.04, 0.2) - RESPONSE) ** 2)
    assert error < np.sum((noisy - RESPONSE) ** 2) / 2


def test_the_stationary_covariance_finds_a_delayed_copy():
    white = np.random.default_rng(0).normal(size=(20000, 5))
    covariance = stationary_covariance(np.stack([white[:, 1:], white[:, :-1]], axis=1))
    np.testing.assert_allclose(covariance[:4, 4:], 0.75 * np.eye(4, k=1), atol=0.03)


def test_subspace_filters_equal_the_published_steps_done_literally():
    generator = np.random.default_rng(0)
    onsets = np.sort(generator.choice(2900, 120, replace=False))
    signal = generator.normal(size=(3000, 4))
    for onset in onsets:
        signal[onset : onset + 20] += 2 * RESPONSE.T
        signal[onset : onset + 20, 2] += np.sin(np.arange(20))
    cut = np.stack([signal[onset : onset + 20].T for onset in onsets])
    ours = subspace_filters(signal.T @ signal, cut, 2, np.random.default_rng(1))

    for spatial in ours:
        kernel = generator.normal(size=20)
        for _ in range(100):
            reference = np.convolve(np.bincount(onsets, minlength=3000), kernel)[:3000]
            published = linalg.lstsq(signal, reference, cond=1e-8)[0]
            source = signal @ published
            kernel = linalg.svd([source[onset : onset + 20] for onset in onsets])[2][0]
        published /= np.linalg.norm(published)
        assert abs(published @ spatial) == pytest.approx(1, abs=1e-4)
        signal = signal - np.outer(signal @ published, published)
