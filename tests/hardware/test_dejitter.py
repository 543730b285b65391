import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.dejitter import Dejitter


def true_times_s(seconds=60, rate_hz=256.05):
    return 1000 + np.arange(round(seconds * 256)) / rate_hz


def evened(stamps_s, size):
    dejitter = Dejitter(256.0)
    parts = [dejitter(stamps_s[at : at + size]) for at in range(0, len(stamps_s), size)]
    return np.concatenate([*parts, dejitter(np.empty(0), flush=True)])


def in_packets(times_s, size, delay_s, bunched=False):
    """Stamped on arrival: all alike if `bunched`, or else counted back at the nominal rate."""
    ends_s = times_s.reshape(-1, size)[:, -1:]
    ends_s = ends_s + np.random.default_rng(1).exponential(delay_s, ends_s.shape)
    return (ends_s + np.arange(1 - size, 1) * (1e-6 if bunched else 1 / 256)).ravel()


@given(st.integers(1, 3000), st.integers(1, 900), st.floats(0.004, 20))
def test_even_stamps_and_their_gaps_pass_unchanged(size, gap_at, gap_s):
    stamps_s = true_times_s(4)
    stamps_s[gap_at:] += gap_s
    assert np.array_equal(evened(stamps_s, size), stamps_s)


@pytest.mark.parametrize("size", [3, 128, 100_000])
@pytest.mark.parametrize(("packet", "bunched"), [(128, True), (128, False), (8, True), (8, False)])
def test_packets_are_spread_out_and_a_real_gap_is_kept(size, packet, bunched):
    times_s = true_times_s(20)
    times_s[2560:] += 0.7
    result_s = evened(in_packets(times_s, packet, 0.004, bunched), size)
    assert np.abs(result_s - times_s - 0.004)[512:].max() < 0.008
    assert list(np.flatnonzero(np.diff(result_s) > 0.01)) == [2559]


@pytest.mark.parametrize("rate_hz", [255.0, 256.05, 258.0])
def test_a_rate_off_the_nominal_one_is_followed(rate_hz):
    times_s = true_times_s(120, rate_hz)
    noise_s = np.random.default_rng(0).normal(0, 0.001, times_s.size)
    assert np.abs(evened(times_s + noise_s, 16) - times_s)[512:].max() < 0.001


def test_a_stall_that_is_made_up_is_no_gap():
    times_s = true_times_s(30)
    stamps_s = in_packets(times_s, 8, 0.002)
    stamps_s[4000:4400] = times_s[4399] + np.tile(np.arange(-7, 1) / 256, 50)
    assert np.abs(evened(stamps_s, 8) - times_s)[512:].max() < 0.008


@given(st.lists(st.floats(-3, 3), min_size=1, max_size=200), st.integers(1, 50))
def test_any_stamps_come_back_complete_and_rising(steps_s, size):
    result_s = evened(1000 + np.cumsum(steps_s), size)
    assert len(result_s) == len(steps_s)
    assert (np.diff(result_s) > 0).all()
