"""The flicker's waveform, and which frequencies a screen can show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from math import isfinite, sin, tau

from assets.translations import tr
from processing.markers import frequency_name
from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker

HIGHEST_SHARE = 0.495
"""Of the refresh rate: half, less what a measured rate may be off by."""
DIVIDES_WITHIN_SHARE = 0.005
PROVOCATIVE_HZ = (15.0, 25.0)
HARMONICS = range(1, 6)
STRONG_HARMONICS = (2, 3)
ALIKE_HZ = 0.2


def luminance(frequency_hz: float, frame: int, refresh_hz: float, square: bool = False) -> float:
    """From 0 to 1, linear in light. It depends on no earlier frame, so a drop shifts no phase."""
    cycles = frequency_hz * frame / refresh_hz
    if square:
        # Rounding keeps a frame that falls exactly on an edge on the same side in every cycle.
        return float(round(cycles, 6) % 1 < 0.5)
    return (1 + sin(tau * cycles)) / 2


def pixel_value(light: float) -> float:
    """The share of full white that makes an sRGB monitor give this share of its light."""
    return 12.92 * light if light <= 0.0031308 else 1.055 * light ** (1 / 2.4) - 0.055


def check_flicker(flicker: Flicker, refresh_hz: float) -> tuple[str, ...]:
    """Warnings about these frequencies. Raises `DisplayError` if the screen cannot show them."""
    frequencies_hz = flicker.frequencies_hz
    names = [frequency_name(frequency_hz) for frequency_hz in frequencies_hz]
    for frequency_hz, name in zip(frequencies_hz, names, strict=True):
        _require_showable(frequency_hz, refresh_hz)
        if flicker.square:
            _require_divisor(frequency_hz, refresh_hz)
        if names.count(name) > 1:
            raise DisplayError(
                tr("{name} Hz is chosen twice. Give each target its own frequency.", name=name)
            )
    return (
        *_shared_harmonics(frequencies_hz),
        *_aliased_harmonics(frequencies_hz, refresh_hz),
        *_provocative(frequencies_hz),
    )


def _listed(frequencies_hz: Sequence[float]) -> str:
    return ", ".join(map(frequency_name, frequencies_hz))


def _require_showable(frequency_hz: float, refresh_hz: float) -> None:
    if not isfinite(frequency_hz) or frequency_hz <= 0:
        raise DisplayError(
            tr(
                "Nothing can flicker at {name} Hz. Choose a frequency above zero.",
                name=frequency_name(frequency_hz),
            )
        )
    if frequency_hz >= HIGHEST_SHARE * refresh_hz:
        raise DisplayError(
            tr(
                "A {refresh:.0f} Hz screen cannot show flicker at {name} Hz. Choose a frequency "
                "below {limit:.1f} Hz, or use a faster screen.",
                refresh=refresh_hz,
                name=frequency_name(frequency_hz),
                limit=HIGHEST_SHARE * refresh_hz,
            )
        )


def _require_divisor(frequency_hz: float, refresh_hz: float) -> None:
    period_frames = refresh_hz / frequency_hz
    if abs(period_frames - round(period_frames)) > DIVIDES_WITHIN_SHARE * period_frames:
        raise DisplayError(
            tr(
                "A square wave must divide the screen's {refresh:.0f} Hz, and {name} Hz does not. "
                "Choose {nearest:.4g} Hz, or use the sine wave.",
                refresh=refresh_hz,
                name=frequency_name(frequency_hz),
                nearest=round(refresh_hz) / max(3, round(period_frames)),
            )
        )


def _shared_harmonics(frequencies_hz: Sequence[float]) -> Iterator[str]:
    sharing: defaultdict[int, set[float]] = defaultdict(set)
    for one_hz, other_hz in combinations(frequencies_hz, 2):
        for one, other in product(HARMONICS, repeat=2):
            if abs(one * one_hz - other * other_hz) < ALIKE_HZ:
                sharing[round(one * one_hz)] |= {one_hz, other_hz}
                break
    for harmonic_hz, sharers_hz in sorted(sharing.items()):
        yield tr(
            "The frequencies {names} Hz share a harmonic near {harmonic} Hz, which cannot help to "
            "tell them apart. If they get confused, replace one.",
            names=_listed(sorted(sharers_hz)),
            harmonic=harmonic_hz,
        )


def _aliased_harmonics(frequencies_hz: Sequence[float], refresh_hz: float) -> Iterator[str]:
    for one_hz, other_hz in permutations(frequencies_hz, 2):
        if any(abs(abs(refresh_hz - k * one_hz) - other_hz) < ALIKE_HZ for k in STRONG_HARMONICS):
            yield tr(
                "On a {refresh:.0f} Hz screen, a harmonic of {one} Hz folds back onto {other} Hz. "
                "If they get confused, replace one, or use a faster screen.",
                refresh=refresh_hz,
                one=frequency_name(one_hz),
                other=frequency_name(other_hz),
            )


def _provocative(frequencies_hz: Sequence[float]) -> Iterator[str]:
    low_hz, high_hz = PROVOCATIVE_HZ
    if risky_hz := [hz for hz in frequencies_hz if low_hz <= hz <= high_hz]:
        yield tr(
            "Flicker at {names} Hz lies in the range most likely to provoke a seizure (15–25 Hz). "
            "Stay with the person; Esc blanks the screen.",
            names=_listed(risky_hz),
        )
