import numpy as np
import pytest
from scipy.stats import multivariate_normal

from processing.errp.drift import DriftSettings, simulate_seed


def test_bayes_errors_follow_from_the_geometry_and_the_detector_formula():
    settings = DriftSettings(steps=1, test_points=50_000)
    errors = simulate_seed(0, settings)[:, 0, 2:, -1]
    for radius, found in zip(
        (settings.together_radius, settings.apart_radius), errors, strict=True
    ):
        # A point is right when it is on its own side of two bisectors, whose normals are 60° apart.
        e = 1 - multivariate_normal(cov=[[1, 0.5], [0.5, 1]]).cdf([radius * 3**0.5 / 2] * 2)
        assert found == pytest.approx([e, 0.44 * e / (0.88 * (1 - e) + 0.44 * e)], abs=0.008)


def test_the_svm_starts_near_26_percent():
    errors = [simulate_seed(seed, DriftSettings(steps=1))[:, 0, 0, 0] for seed in range(15)]
    assert np.mean(errors) == pytest.approx(0.26, abs=0.03)


def test_a_detector_that_passes_everything_changes_nothing():
    errors = simulate_seed(0, DriftSettings(steps=20, passed_share=1, caught_share=0))
    assert np.array_equal(errors[:, :, 0], errors[:, :, 1])
    assert not np.array_equal(errors[:, 0, 0], errors[:, 1, 0])
