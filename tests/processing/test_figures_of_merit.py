from dataclasses import replace

import numpy as np
import pytest
from sklearn.metrics import roc_curve

from processing.metrics import ROC_FALSE_ALARMS, bits_per_selection, roc
from processing.provenance import is_unseen
from tests.processing.made_up import spelling, trained_model, without_samples


def test_the_roc_curve_is_scikit_learns():
    labels = np.arange(500) < 99
    scores = np.random.default_rng(0).normal(labels, 1)
    false_alarms, found, _ = roc_curve(labels, scores, drop_intermediate=False)
    expected = [found[false_alarms <= share].max() for share in ROC_FALSE_ALARMS]
    assert roc(labels, scores) == pytest.approx(expected)


def test_the_stored_curve_encloses_the_held_out_auc():
    model = trained_model()
    area = np.trapezoid(model.arrays["roc"], ROC_FALSE_ALARMS)
    assert area == pytest.approx(model.scores["auc"], abs=0.01)


@pytest.mark.parametrize(
    ("accuracy", "symbols", "bits"), [(1, 36, 5.170), (0.9, 2, 0.531), (0.25, 4, 0), (0, 36, 0)]
)
def test_bits_follow_wolpaws_formula(accuracy, symbols, bits):
    assert bits_per_selection(accuracy, symbols) == pytest.approx(bits, abs=1e-3)


def test_a_model_knows_its_training_recording_when_cut_rounded_and_rescaled():
    model, own = trained_model(), without_samples(spelling("TRAIN5", seed=99), 0, 30)
    assert not is_unseen(replace(own, samples_uv=1000 * own.samples_uv.round(1) + 50), model)
    assert is_unseen(spelling("TRAIN5", seed=1), model)


def test_a_model_without_excerpts_vouches_for_no_recording():
    assert not is_unseen(spelling("AB"), replace(trained_model(), arrays={}))
