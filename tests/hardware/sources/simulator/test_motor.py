import numpy as np
import pytest
from scipy import signal

from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.markers import TRIAL_ABORT, Marker

CHANNELS, RATE_HZ = ("C3", "Cz", "C4"), 128.0


def eeg(*markers, strength=1.0, steps_s=(20.0,), channels=CHANNELS):
    clock = VirtualClock()
    source = SimulatedSource(Subject(strength=strength, channels=channels, rate_hz=RATE_HZ), clock)
    source.open()
    source.see([marker.shifted(clock()) for marker in markers])
    parts = []
    for step_s in steps_s:
        clock.advance(step_s)
        parts.append(source.read(0).samples_uv)
    return np.hstack(parts)


def mu_left(*markers, from_s=1):
    """The share of each channel's power at 9-13 Hz that these markers leave."""
    both_uv = np.stack([eeg(*markers), eeg()])[..., int(from_s * RATE_HZ) :]
    frequencies_hz, density = signal.welch(both_uv, RATE_HZ)
    cued, resting = density[..., (frequencies_hz >= 9) & (frequencies_hz <= 13)].sum(axis=-1)
    return dict(zip(CHANNELS, cued / resting, strict=True))


@pytest.mark.parametrize(("limb", "over"), [("left", "C4"), ("right", "C3"), ("feet", "Cz")])
def test_mu_falls_most_over_the_opposite_hemisphere_or_for_the_feet_at_the_vertex(limb, over):
    left = mu_left(Marker(0.0, f"imagery/{limb}", 20.0))
    assert left.pop(over) < 0.65 < min(left.values())


def test_rest_and_a_subject_of_strength_zero_leave_the_signal_as_it_was():
    np.testing.assert_array_equal(eeg(Marker(0.0, "imagery/rest", 20.0)), eeg())
    cue = Marker(0.0, "imagery/left", 20.0)
    np.testing.assert_array_equal(eeg(cue, strength=0.0), eeg(strength=0.0))


@pytest.mark.parametrize(
    "markers",
    [
        [Marker(0.0, "imagery/left", 4.0)],
        [Marker(0.0, "imagery/left", 20.0), Marker(4.0, TRIAL_ABORT)],
    ],
)
def test_the_rhythm_returns_when_the_cue_ends_or_is_aborted(markers):
    assert mu_left(*markers)["C4"] < 0.97
    assert mu_left(*markers, from_s=6)["C4"] == pytest.approx(1, abs=1e-3)


def test_the_signal_does_not_depend_on_how_it_is_read():
    cues = Marker(0.5, "imagery/left", 1.0), Marker(2.0, "imagery/feet", 1.0)
    in_pieces_uv = eeg(*cues, steps_s=[1 / 256, 3 / 256, 60 / 256] * 16)
    np.testing.assert_allclose(in_pieces_uv, eeg(*cues, steps_s=[4.0]), atol=1e-4)
