from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from processing.analysis.epochs import labelled_epochs
from processing.analysis.responses import average_with_band, r_squared
from processing.analysis.spectra import recorded_spectrum, time_frequency
from processing.analysis.variants import errors_by_repetition
from processing.markers import Marker
from processing.p300.trials import Trial
from processing.recording import Recording, SignalInfo
from tests.processing.made_up import spelling, without_samples

TIMES_S = np.arange(0, 0.8, 0.01)


def test_bands_and_r_squared_agree_with_scipy():
    values, labels = np.random.default_rng(0).normal(size=30), np.arange(30) % 3 == 0
    mean, half = average_with_band(values[:, None])
    interval = stats.ttest_1samp(values, 0).confidence_interval()
    assert [*(mean - half), *(mean + half)] == pytest.approx(list(interval))
    assert r_squared(values[:, None], labels) == pytest.approx(
        stats.pearsonr(values, labels)[0] ** 2
    )


def test_epochs_keep_the_latency_at_any_rate_and_skip_gaps_and_broken_channels():
    gapped = without_samples(spelling("AB", response_uv=20, rate_hz=250), 5, 6)
    other = spelling("CD", response_uv=20, seed=1)
    for recording in (gapped, other):
        recording.samples_uv[0] = np.nan
    epochs = labelled_epochs([gapped, other, other], "flash", (0.5, 20), TIMES_S)
    assert list(epochs.left_out) == ["Fz"]
    assert epochs.lost == pytest.approx(1.8 / 0.175, abs=1)
    assert len(epochs.events) == 240 - epochs.lost
    assert set(epochs.trials) == {0, 1, 2, 3}
    mean_uv = epochs.samples_uv[epochs.labels == "target"].mean(axis=(0, 1))
    assert TIMES_S[mean_uv.argmax()] == pytest.approx(0.3, abs=0.021)


def test_a_spectrum_holds_the_power_of_a_sine_and_not_that_of_a_bad_stretch():
    times_s = np.arange(0, 30, 1 / 200)
    samples_uv = 10 * np.sin(2 * np.pi * 12 * times_s)[None] * np.where(times_s > 25, 50, 1)
    recording = Recording(SignalInfo(("Oz",), 200.0), samples_uv, times_s)
    marked = replace(recording, markers=(Marker(24, "BAD_muscle", 6),))
    frequencies_hz, (power,) = recorded_spectrum([marked], ["Oz"])
    assert frequencies_hz[power.argmax()] == 12
    assert np.trapezoid(power, frequencies_hz) == pytest.approx(10**2 / 2, rel=0.01)


def test_a_burst_is_found_in_time_and_frequency():
    times_s = np.arange(0, 3, 1 / 128)
    burst = np.sin(2 * np.pi * 20 * times_s) * np.exp(-(((times_s - 1.8) / 0.2) ** 2))
    frequencies_hz, middles_s, power = time_frequency(burst[None], 128, 0.5)
    line, column = np.unravel_index(power.argmax(), power.shape)
    assert (frequencies_hz[line], middles_s[column]) == pytest.approx((20, 1.8), abs=0.03)


def test_scores_add_up_over_repetitions_and_a_tie_is_wrong():
    trial = Trial.of_letter("A", np.arange(6.0), [("A",), ("B",)] * 3)
    scored = [(trial, np.array([0, 1, 1, 0, 1, 0.0])), (trial, np.array([1, 0, 0, 0, 0, 0.0]))]
    assert list(errors_by_repetition(scored)) == [1, 1, 0]
