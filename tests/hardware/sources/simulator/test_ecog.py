import numpy as np
import pytest
from scipy import signal

from hardware.clock import VirtualClock
from hardware.sources.simulator.ecog import SimulatedEcog
from processing.markers import Marker


def flexing(strength, reads=1):
    """Ten seconds of rest, then ten of the middle finger."""
    clock = VirtualClock()
    source = SimulatedEcog(strength, 0, clock)
    info, parts, start_s = source.open(), [], clock()
    source.see([Marker(start_s + 10, "fingers/middle", 10.0)])
    for _ in range(reads):
        clock.advance(20 / reads)
        parts.append(source.read(0).samples_uv)
    return dict(zip(info.channels, np.hstack(parts)[:, :19_999], strict=True))


def power_ratios(samples):
    (hz, rest), (_, moving) = (signal.welch(own, 1000) for own in np.split(samples, [10_000]))
    bands = [(hz > low) & (hz < high) for low, high in ((14, 28), (70, 170))]
    return [moving[own].sum() / rest[own].sum() for own in bands]


def test_flexion_lowers_beta_and_raises_high_gamma_over_the_finger():
    channels = flexing(1.0)
    beta, gamma = power_ratios(channels["G12"])
    assert beta < 0.9 < 1.3 < gamma
    assert power_ratios(channels["G32"])[1] < 1.2


def test_at_strength_zero_only_the_glove_moves():
    channels = flexing(0.0)
    assert power_ratios(channels["G12"]) == pytest.approx([1, 1], abs=0.25)
    assert channels["Middle"].max() > 0.55 > 0.05 > channels["Thumb"].max()


def test_samples_do_not_depend_on_how_they_are_read():
    assert flexing(1.0, 37)["G12"] == pytest.approx(flexing(1.0)["G12"], abs=1e-3)
