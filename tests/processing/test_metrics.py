import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

from processing.metrics import auc, cross_validated_p_value


def test_auc_agrees_with_scikit_learn_despite_ties():
    generator = np.random.default_rng(0)
    labels = generator.random(200) < 0.2
    scores = generator.integers(0, 5, 200) + labels
    assert auc(labels, scores) == pytest.approx(roc_auc_score(labels, scores))


def test_slow_drifts_in_scores_and_labels_are_not_significant():
    generator = np.random.default_rng(0)
    labels = np.arange(120) % 60 < 20
    p_values = [
        cross_validated_p_value((labels, generator.normal(size=120).cumsum()) for _ in range(5))
        for _ in range(200)
    ]
    assert np.mean(np.less(p_values, 0.05)) <= 0.05


def test_a_real_difference_is_significant_and_constant_scores_are_not():
    generator = np.random.default_rng(0)
    blocks = generator.random((5, 120)) < 0.2
    assert cross_validated_p_value((y, generator.normal(y * 1.0)) for y in blocks) < 1e-4
    assert cross_validated_p_value((y, np.zeros(120)) for y in blocks) == 1
