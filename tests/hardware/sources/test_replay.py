from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.clock import VirtualClock
from hardware.errors import HardwareError
from hardware.sources.replay import ReplaySource
from processing.markers import Marker
from tests.hardware.made_up import INFO, joined, recording

FIRST = recording(3, [Marker(51.0, "cue/A", 0.5)])
SECOND = recording(2, [Marker(9.5, "late")], replace(INFO, channels=("Pz", "Fz", "Cz")), 7.0, 1)


@given(st.floats(0.01, 4), st.floats(0.5, 100))
def test_files_play_in_order_at_their_own_spacing_whatever_the_speed(step_s, speed):
    clock, chunks = VirtualClock(), []
    source = ReplaySource([FIRST, SECOND], clock, speed)
    assert source.open() == INFO
    clock.advance(1000)
    while not source.exhausted:
        chunks.append(source.read(0))
        assert (chunks[-1].times_s - 1000 <= (clock() - 1000) * speed + 1e-9).all()
        clock.advance(step_s)
    samples_uv, times_s, markers = joined(chunks)
    assert np.array_equal(samples_uv, np.hstack([FIRST.samples_uv, SECOND.samples_uv[[1, 2, 0]]]))
    assert np.allclose(times_s - 1000, np.r_[0:300, 400:600] / 100)
    assert markers == [Marker(1001.0, "cue/A", 0.5), Marker(pytest.approx(1006.5), "late")]


@pytest.mark.parametrize(
    ("change", "named"), [({"channels": ("Fz", "Cz", "Oz")}, "Pz"), ({"rate_hz": 250.0}, "250")]
)
def test_files_that_do_not_fit_together_are_refused(change, named):
    with pytest.raises(HardwareError, match=named):
        ReplaySource([FIRST, recording(info=replace(INFO, **change))]).open()
