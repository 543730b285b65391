import numpy as np
import pytest
import pywt
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from processing.imagery.wavelet import WaveletMarginals


@pytest.mark.parametrize("length", [64, 75, 300])
def test_marginals_are_each_bands_share_of_the_absolute_coefficients(length):
    epochs_uv = np.random.default_rng(0).standard_normal((2, 3, length))
    bands = pywt.wavedec(epochs_uv[1, 2], "db4", "periodization", level=3)
    sums = np.array([np.abs(band).sum() for band in reversed(bands)])
    found = WaveletMarginals(levels=3).fit_transform(epochs_uv)
    assert found[1, 8:] == pytest.approx(sums / sums.sum())


def test_a_flat_channel_has_no_share_in_any_band():
    assert not WaveletMarginals().fit_transform(np.zeros((1, 1, 50))).any()


def test_in_a_pipeline_marginals_tell_octaves_apart_whatever_the_phase_and_size():
    rng, labels = np.random.default_rng(0), np.arange(30) % 2
    turns = np.where(labels, 3, 12)[:, None] * np.arange(64) / 64 + rng.random((30, 1))
    epochs_uv = (rng.uniform(1, 100, (30, 1)) * np.sin(2 * np.pi * turns))[:, None]
    assert cross_val_score(make_pipeline(WaveletMarginals(), SVC()), epochs_uv, labels).min() == 1
