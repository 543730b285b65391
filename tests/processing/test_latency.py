import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from processing.errors import DataError
from processing.latency import measure_latency

RATE_HZ = 1000
TIMES_S = np.arange(22 * RATE_HZ) / RATE_HZ
ONSETS_S = 0.3 + np.cumsum(np.random.default_rng(0).uniform(0.7, 0.8, 26))


def light(delays_s):
    since_s = TIMES_S[:, None] - (ONSETS_S + delays_s)
    lit = ((since_s >= 0) & (since_s < 0.2)).any(axis=1)
    return lit + np.random.default_rng(1).normal(0, 0.02, lit.size)


@given(st.floats(-0.05, 0.35), st.sampled_from([1e-3, -1, 4000]), st.booleans())
def test_the_delay_is_found_in_any_unit_polarity_and_coupling(delay_s, gain, ac_coupled):
    readings = light(delay_s)
    if ac_coupled:
        readings = signal.sosfilt(signal.butter(1, 2, "high", fs=RATE_HZ, output="sos"), readings)
    latency = measure_latency(gain * (readings + 3), TIMES_S, ONSETS_S)
    assert latency.delay_s == pytest.approx(delay_s, abs=0.001)
    assert latency.jitter_s < 0.001


def test_jitter_is_the_spread_of_the_true_delays():
    delays_s = np.random.default_rng(2).normal(0.04, 0.006, 26)
    latency = measure_latency(light(delays_s), TIMES_S, ONSETS_S)
    assert latency.jitter_s == pytest.approx(delays_s.std(ddof=1), abs=0.0003)


def test_flashes_in_a_gap_are_left_out():
    kept = np.abs(TIMES_S - ONSETS_S[5]) > 0.1
    latency = measure_latency(light(0.02)[kept], TIMES_S[kept], ONSETS_S)
    assert latency.flashes == 25
    assert latency.jitter_s < 0.001


@pytest.mark.parametrize(
    ("readings", "words"),
    [
        (np.zeros(TIMES_S.size), "No light"),
        (np.sin(2 * np.pi * 50 * TIMES_S), "No light"),
        (np.random.default_rng(3).normal(size=TIMES_S.size).cumsum(), "No light"),
        (light(0.02) * (TIMES_S < 14), "Only 18 of 26"),
        (np.where(TIMES_S < 4, light(0.02), np.nan), "Too few"),
    ],
)
def test_no_delay_is_given_without_light(readings, words):
    with pytest.raises(DataError, match=words):
        measure_latency(readings, TIMES_S, ONSETS_S)


@given(st.floats(0.35, 1.0))
def test_light_too_late_to_tell_from_the_next_flash_never_gives_a_wrong_delay(delay_s):
    try:
        found_s = measure_latency(light(delay_s), TIMES_S, ONSETS_S).delay_s
    except DataError:
        return
    assert found_s == pytest.approx(delay_s, abs=0.001)
