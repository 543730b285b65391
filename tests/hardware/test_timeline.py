import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.boards.packets import Numbering, Packets
from hardware.clock import VirtualClock
from hardware.timeline import Timeline
from processing.recording import SignalInfo
from tests.hardware.made_up import joined

UNIX_S = 1.8e9


@given(st.lists(st.integers(1, 100), min_size=1, max_size=40), st.sampled_from([1, 2]), st.data())
def test_a_wrapping_counter_tells_each_loss_however_it_is_read(rises, step, data):
    numbers = np.cumsum([0, *rises])
    rows = np.stack([numbers * step % 256, numbers / 250])
    packets = Packets(Numbering(256, step), 0, 1, 250.0)
    parts = np.hsplit(rows, [data.draw(st.integers(0, len(numbers)))])
    assert list(np.concatenate([packets(part)[2] for part in parts])) == [0, *np.diff(numbers) - 1]


def test_a_counter_that_starts_afresh_or_stands_still_is_no_loss():
    rows = np.stack([[9000, 9001, 0, 1, 1, 1], np.arange(6) / 250])
    assert not Packets(Numbering(2**16), 0, 1, 250.0)(rows)[2].any()


@pytest.mark.parametrize("lost", [1, 64])
def test_a_muse_dropout_stays_a_gap_though_brainflow_spreads_stamps_across_it(lost):
    clock, chunks = VirtualClock(5000.0), []
    timeline = Timeline(SignalInfo(("Counter",), 256.0), clock, lambda: clock() + UNIX_S)
    packets, generator = (
        Packets(Numbering(2**16, samples=12), 1, 2, 256.0),
        np.random.default_rng(0),
    )
    for number in np.r_[0:200, 200 + lost : 400]:
        counts, before_s = number * 12 + np.arange(12), clock()
        clock.advance(5000 + counts[-1] / 256 + generator.exponential(0.002) - before_s)
        stamps_s = np.linspace(before_s, clock(), 13)[1:] + UNIX_S
        for part in np.hsplit(np.stack([counts, [(number - 50) % 2**16] * 12, stamps_s]), [5]):
            rows, *timing = packets(part)
            timeline.add(rows[:1], *timing)
        chunks.append(timeline.take())
    [counts], times_s, _ = joined(chunks)
    assert counts.size == 12 * (400 - lost)
    assert np.abs(times_s - 5000 - counts.astype(float) / 256)[256:].max() < 1 / 256
