import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker
from stimuli.flicker.wave import check_flicker, luminance, pixel_value

RATES_HZ = (59.95, 60.0, 75.0, 120.0, 143.86, 144.0)


@given(st.sampled_from(RATES_HZ), st.floats(2, 29), st.integers(0, 10**6))
def test_the_sine_has_its_frequency_on_every_screen(refresh_hz, frequency_hz, first):
    light = np.array([luminance(frequency_hz, first + n, refresh_hz) for n in range(1500)])
    power = abs(np.fft.rfft(light - 0.5, 2**15))
    found_hz = np.fft.rfftfreq(2**15, 1 / refresh_hz)[power.argmax()]
    assert found_hz == pytest.approx(frequency_hz, abs=0.02)
    assert 0 <= light.min() < light.max() <= 1


@pytest.mark.parametrize(
    ("frequency_hz", "cycle"), [(6, "1111100000"), (10, "111000"), (15, "1100")]
)
def test_the_square_wave_repeats_exactly(frequency_hz, cycle):
    frames = range(600_000, 600_000 + 500 * len(cycle))
    assert "".join(f"{luminance(frequency_hz, n, 60.0, True):.0f}" for n in frames) == 500 * cycle


def test_half_the_light_is_srgb_188():
    assert [round(255 * pixel_value(light)) for light in (0, 0.5, 1)] == [0, 188, 255]


@pytest.mark.parametrize(
    ("flicker", "refresh_hz", "words"),
    [
        (Flicker((6, 10, 30)), 60.02, "faster screen"),
        (Flicker((6, 10, 40)), 75, "below 37.1 Hz"),
        (Flicker((0, 10, 15)), 60, "above zero"),
        (Flicker((float("nan"), 10, 15)), 60, "above zero"),
        (Flicker((10, 10.0, 15)), 60, "10 Hz is chosen twice"),
        (Flicker((6, 10, 13), square=True), 60, "Choose 12 Hz"),
        (Flicker(square=True), 144, "10 Hz does not"),
    ],
)
def test_what_the_screen_cannot_show_is_refused(flicker, refresh_hz, words):
    with pytest.raises(DisplayError, match=words):
        check_flicker(flicker, refresh_hz)


@pytest.mark.parametrize("refresh_hz", RATES_HZ)
def test_the_defaults_show_everywhere_with_two_warnings(refresh_hz):
    shared, seizure = check_flicker(Flicker(), refresh_hz)
    assert "6, 10, 15 Hz share a harmonic near 30 Hz" in shared and "Flicker at 15 Hz" in seizure


def test_a_square_wave_allows_for_a_measured_rate():
    assert check_flicker(Flicker((60 / 7,), square=True), 59.95) == ()


def test_a_harmonic_folds_back_only_on_a_slow_screen():
    assert "13 Hz folds back onto 21 Hz" in check_flicker(Flicker((13, 17, 21)), 60)[0]
    assert not any("folds" in text for text in check_flicker(Flicker((13, 17, 21)), 120))


def test_unrelated_slow_frequencies_get_no_warning():
    assert check_flicker(Flicker((7, 11, 13)), 60) == ()
