from math import floor

import numpy as np
import pytest

from hardware.clock import VirtualClock
from stimuli.display.refresh import measure_refresh


def measure(nominal_hz, draw_s, vsync_hz=None, stall_at=()):
    clock, generator, swaps = VirtualClock(), np.random.default_rng(0), iter(range(1000))

    def swap():
        clock.advance(draw_s + 0.05 * (next(swaps) in stall_at))
        if vsync_hz:
            clock.advance((floor(clock() * vsync_hz) + 1) / vsync_hz - clock())
        return clock() + generator.uniform(0, 0.0003)

    return measure_refresh(swap, clock.advance, nominal_hz)


@pytest.mark.parametrize(("nominal_hz", "true_hz"), [(60, 59.94), (144, 143.9), (240, 240)])
def test_the_true_rate_is_found_despite_a_stall(nominal_hz, true_hz):
    refresh = measure(nominal_hz, 0.001, true_hz, stall_at=(20,))
    assert refresh.frame_locked and not refresh.warnings
    assert refresh.rate_hz == pytest.approx(true_hz, rel=0.003)


@pytest.mark.parametrize("draw_s", [0.0025, 1 / 60, 0.8 / 60, 0.04])
def test_free_running_swaps_are_found_out_even_at_the_screens_own_rate(draw_s):
    refresh = measure(60, draw_s)
    assert (refresh.frame_locked, refresh.rate_hz) == (False, 60)
    assert "no vsync" in refresh.warnings[0]


@pytest.mark.parametrize(("nominal_hz", "true_hz"), [(60, 30), (144, 60)])
def test_a_rate_that_is_not_the_screens_is_used_and_reported(nominal_hz, true_hz):
    refresh = measure(nominal_hz, 0.001, true_hz)
    assert refresh.frame_locked
    assert refresh.rate_hz == pytest.approx(true_hz, rel=0.003)
    assert f"{nominal_hz} Hz, but frames come at {true_hz} Hz" in refresh.warnings[0]
