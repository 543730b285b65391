import numpy as np
import pytest

from hardware.clock import VirtualClock
from hardware.lsl.restamping import Restamper

UNIX_S = 1.8e9


def errors_s(sender_clock, seconds=600):
    clock = VirtualClock(5000.0)
    restamper = Restamper(clock, lambda: clock() + UNIX_S)
    errors = []
    for delay_s in np.random.default_rng(0).exponential(0.01, seconds * 2):
        taken_s = clock()
        clock.advance(delay_s)
        errors.append(restamper.signal(np.array([sender_clock(taken_s)]))[0] - taken_s)
        clock.advance(0.5 - delay_s)
    return np.abs(errors), restamper, clock()


def test_stamps_on_the_lsl_clock_are_untouched():
    assert not errors_s(lambda now_s: now_s)[0].any()


def test_unix_stamps_lose_their_offset_and_gain_no_delay():
    assert errors_s(lambda now_s: now_s + UNIX_S)[0].max() < 1e-5


def test_a_private_clock_is_followed_as_it_drifts():
    assert errors_s(lambda now_s: (now_s - 5000) * 1.0002)[0][100:].max() < 0.006


def test_a_private_clock_may_start_again():
    assert errors_s(lambda now_s: (now_s - 5000) % 200)[0].max() < 0.06


@pytest.mark.parametrize("offset_s", [0, -4000, UNIX_S])
def test_markers_come_from_the_lsl_clock_the_senders_or_unix_time(offset_s):
    _, restamper, now_s = errors_s(lambda now_s: now_s - 4000, 60)
    assert restamper.marker(now_s - 0.3 + offset_s) == pytest.approx(now_s - 0.3, abs=0.005)


@pytest.mark.parametrize("drift", [-5e-4, 5e-4])
def test_a_unix_clock_that_leaves_ours_is_followed(drift):
    errors = errors_s(lambda now_s: now_s + UNIX_S + (now_s - 5000) * drift)[0]
    assert errors.max() < 0.008
    assert errors[120:].max() < 0.003


@pytest.mark.parametrize("by_s", [-0.4, 0.4, 90.0])
def test_setting_the_computers_clock_moves_no_sample(by_s):
    clock = VirtualClock(5000.0)

    def unix_s(now_s):
        return now_s + UNIX_S + by_s * (now_s > 5010.25)

    restamper = Restamper(clock, lambda: unix_s(clock()))
    for taken_s in 5000 + np.arange(2000).reshape(-1, 10) / 100:
        clock.advance(taken_s[-1] + 0.002 - clock())
        assert restamper.signal(unix_s(taken_s)) == pytest.approx(taken_s, abs=1e-4)
