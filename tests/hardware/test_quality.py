from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.clock import VirtualClock
from hardware.errors import HardwareError
from hardware.formats.reading import read_recording
from hardware.quality import Quality, assess
from hardware.sources.simulator.faults import KINDS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject

P4 = 4


def simulate(subject, seconds, reads=1):
    clock = VirtualClock()
    source = SimulatedSource(subject, clock)
    source.open()
    parts = []
    for _ in range(reads):
        clock.advance(seconds / reads)
        parts.append(source.read(0).samples_uv)
    return np.hstack(parts)


def verdicts(samples_uv, rate_hz):
    """(windows, channels), of 4 s each."""
    size = round(4 * rate_hz)
    starts = range(0, samples_uv.shape[1] - size, size)
    return np.array([assess(samples_uv[:, at : at + size], rate_hz) for at in starts])


@pytest.mark.parametrize(("rate_hz", "mains_hz"), [(128, 60), (250, 50), (1000, 60)])
@pytest.mark.parametrize("kind", KINDS)
def test_each_fault_is_named_all_the_time_and_only_on_its_electrode(kind, rate_hz, mains_hz):
    subject = Subject(faults=(("P4", kind),), rate_hz=rate_hz, mains_hz=mains_hz)
    found = verdicts(simulate(subject, 30), rate_hz)
    assert set(found[:, P4]) == {Quality[kind.upper()]}
    assert set(np.delete(found, P4, axis=1).ravel()) == {Quality.GOOD}


@given(st.integers(0, 1000), st.floats(-80_000, 80_000))
def test_blinks_strong_alpha_and_offsets_are_no_faults(seed, offset_uv):
    subject = Subject(seed=seed, channels=("Fp1", "Oz"), blinks_per_minute=60)
    samples_uv = simulate(subject, 4) + np.float32(offset_uv)
    samples_uv[1] += 60 * np.sin(2 * np.pi * 10 * np.arange(samples_uv.shape[1]) / 256)
    assert assess(samples_uv, 256) == [Quality.GOOD] * 2


def test_a_channel_without_numbers_is_flat_and_one_stuck_at_a_rail_is_saturated():
    samples_uv = simulate(Subject(), 4)[:4]
    samples_uv[0], samples_uv[1], samples_uv[2], samples_uv[3, 500] = np.nan, 700, -187_500, np.inf
    assert assess(samples_uv, 256) == [Quality.FLAT, Quality.FLAT, Quality.SATURATED, Quality.GOOD]
    assert assess(samples_uv[:, :0], 256) == [Quality.FLAT] * 4


def test_a_fault_leaves_the_other_channels_alone_however_samples_are_read():
    faulty = Subject(faults=(("P4", "noisy"),))
    spoilt_uv, clean_uv = simulate(faulty, 2), simulate(replace(faulty, faults=()), 2)
    assert np.array_equal(spoilt_uv, simulate(faulty, 2, reads=16))
    assert np.flatnonzero((spoilt_uv != clean_uv).any(axis=1)).tolist() == [P4]


@pytest.mark.parametrize(("fault", "named"), [(("P9", "flat"), "P9"), (("P4", "wet"), "wet")])
def test_an_unknown_electrode_or_fault_is_refused(fault, named):
    with pytest.raises(HardwareError, match=named):
        Subject(faults=(fault,))


def test_a_really_broken_electrode_is_found_and_its_neighbours_pass(data):
    recording = read_recording(data / "p300-guger" / "s5_test_raw.fif")
    good = verdicts(recording.samples_uv, recording.info.rate_hz) == Quality.GOOD
    shares = dict(zip(recording.info.channels, good.mean(axis=0), strict=True))
    assert shares.pop("P4") < 0.1
    assert min(shares.values()) > 0.85


@pytest.mark.parametrize("name", ["ssvep-kalunga/s03_test_raw.fif", "p300-competition/test1.edf"])
def test_good_recordings_raise_no_alarm(data, name):
    recording = read_recording(data / name)
    found = verdicts(recording.samples_uv[recording.info.eeg_rows], recording.info.rate_hz)
    assert (found == Quality.GOOD).mean() > 0.99
