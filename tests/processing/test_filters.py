import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from processing.filters import CausalFilter, band_pass, notch
from processing.sections import by_sosfilt, quickest

SECTIONS = band_pass(1, 20, 250)


@given(st.lists(st.integers(0, 300)), st.sets(st.integers(0, 299)))
def test_the_result_does_not_depend_on_the_cuts(cuts, missing):
    samples = np.random.default_rng(0).normal(500, 10, (2, 300))
    samples[0, list(missing)] = np.nan
    running = CausalFilter(SECTIONS)
    pieces = np.hstack([running(piece) for piece in np.split(samples, sorted(cuts), axis=1)])
    assert np.isfinite(pieces).all()
    np.testing.assert_allclose(pieces, CausalFilter(SECTIONS)(samples))


@given(st.floats(-1e5, 1e5))
def test_an_offset_changes_nothing_even_after_a_reset(offset_uv):
    samples = np.random.default_rng(0).normal(0, 10, (1, 200))
    running = CausalFilter(SECTIONS)
    running(samples * 100)
    running.reset()
    expected = signal.sosfilt(SECTIONS, samples - samples[0, 0])
    np.testing.assert_allclose(running(samples + offset_uv), expected, atol=1e-5)


def test_the_input_is_left_alone_and_its_channels_may_not_change():
    samples, running = np.ones((2, 5)), CausalFilter(SECTIONS)
    running(samples)
    assert (samples == 1).all()
    with pytest.raises(ValueError, match="expected 2 channels"):
        running(np.ones((3, 5)))


def test_a_scipy_whose_private_loop_has_changed_still_filters(monkeypatch):
    samples = np.random.default_rng(0).normal(0, 10, (3, 50))
    expected = CausalFilter(SECTIONS)(samples)
    monkeypatch.setattr("scipy.signal._sosfilt._sosfilt", lambda *arrays: None)
    assert quickest() is by_sosfilt
    monkeypatch.setattr("processing.filters.filter_in_place", by_sosfilt)
    running = CausalFilter(SECTIONS)
    pieces = [running(piece) for piece in np.split(samples, 5, axis=1)]
    np.testing.assert_array_equal(np.hstack(pieces), expected)


@pytest.mark.parametrize(
    ("sections", "hz", "gain"),
    [
        (SECTIONS, 1, 0.5**0.5),
        (SECTIONS, 20, 0.5**0.5),
        (band_pass(1, 200, 250), 120, 1),
        (notch(50, 250), 50, 0),
        (notch(50, 250), 10, 1),
    ],
)
def test_gains_are_as_designed(sections, hz, gain):
    assert abs(signal.sosfreqz(sections, [hz], fs=250)[1][0]) == pytest.approx(gain, abs=1e-3)
