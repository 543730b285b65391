"""What the electrodes pick up whatever is on the screen."""

from collections.abc import Callable

import numpy as np
from scipy import signal

from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject

PINK_AT_10_HZ_UV = 0.83
"""Amplitude density, per √Hz."""
AMPLIFIER_NOISE_UV = 0.08
"""Amplitude density, per √Hz."""
CORRELATION_REACH = 1.6
ALPHA_HZ, ALPHA_WIDTH_HZ, ALPHA_UV = 10.0, 1.5, 5.0
BLINK_S, BLINK_UV = 0.3, 130.0
MAINS_UV = 3.0
OFFSET_UV = 300.0


class ColouredNoise:
    """White noise through a filter, scaled to an amplitude density at one frequency."""

    def __init__(
        self, sections: np.ndarray, rows: int, density_uv: float, at_hz: float, rate_hz: float
    ) -> None:
        gain = abs(signal.sosfreqz(sections, [at_hz], fs=rate_hz)[1][0])
        self._scale = density_uv * np.sqrt(rate_hz / 2) / gain
        self._sections = sections
        self._state = np.zeros((len(sections), rows, 2))

    def draw(self, count: int, generator: np.random.Generator) -> np.ndarray:
        white = generator.standard_normal((self._state.shape[1], count))
        coloured, self._state = signal.sosfilt(self._sections, white, zi=self._state)
        coloured *= self._scale
        return coloured


class Reserve:
    """Samples made a block at a time, so that they do not depend on how many are taken at once."""

    def __init__(self, rows: int, make_block: Callable[[], np.ndarray]) -> None:
        self._make_block = make_block
        self._spare = np.empty((rows, 0))

    def take(self, count: int) -> np.ndarray:
        """The next (rows, count), which the caller may change."""
        parts = []
        while count > self._spare.shape[1]:
            parts.append(self._spare)
            count -= self._spare.shape[1]
            self._spare = self._make_block()
        last, self._spare = self._spare[:, :count], self._spare[:, count:]
        return np.concatenate([*parts, last], axis=1)


def rhythm(rows: int, hz: float, width_hz: float, rms_uv: float, rate_hz: float) -> ColouredNoise:
    """Noise through a resonance, such as alpha."""
    resonance = signal.tf2sos(*signal.iirpeak(hz, hz / width_hz, fs=rate_hz))
    return ColouredNoise(resonance, rows, rms_uv / np.sqrt(np.pi / 2 * width_hz), hz, rate_hz)


def pink_sections(rate_hz: float) -> np.ndarray:
    """Poles and zeros that alternate by octaves, so power falls as 1/f from 0.3 Hz on."""
    poles_hz = 0.3 * 4.0 ** np.arange(6)
    poles, zeros = (np.exp(-2 * np.pi * hz / rate_hz) for hz in (poles_hz, 2 * poles_hz))
    return signal.zpk2sos(zeros, poles, 1.0)


class Background:
    """1/f activity, alpha, blinks, mains and offsets."""

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        channels, rate_hz = len(subject.channels), subject.rate_hz
        self._subject, self._generator = subject, generator
        self._mixing = scalp.mixing(CORRELATION_REACH)
        self._pink = ColouredNoise(
            pink_sections(rate_hz), channels, PINK_AT_10_HZ_UV, 10.0, rate_hz
        )
        self._alpha = rhythm(2, ALPHA_HZ, ALPHA_WIDTH_HZ, ALPHA_UV, rate_hz)
        self._alpha_fields = np.column_stack([scalp.field([at], 0.45) for at in ("PO3", "PO4")])
        self._blink_uv = BLINK_UV * np.outer(
            scalp.field(["Fp1", "Fp2"], 0.33), np.hanning(round(BLINK_S * rate_hz))
        )
        # An amplifier's anti-alias filter removes mains that its rate cannot carry.
        mains_uv = MAINS_UV if subject.mains_hz < rate_hz / 2 else 0.0
        self._mains_uv = mains_uv * generator.uniform(0.5, 1.5, (channels, 1))
        self._offsets_uv = OFFSET_UV * generator.standard_normal((channels, 1))
        self._made = 0
        self._reserve = Reserve(channels, self._next_second)

    def take(self, count: int) -> np.ndarray:
        """The next (channels, count) microvolts."""
        return self._reserve.take(count)

    def _next_second(self) -> np.ndarray:
        subject, generator = self._subject, self._generator
        count = round(subject.rate_hz)
        times_s = (self._made + np.arange(count)) / subject.rate_hz
        self._made += count
        block_uv = self._mixing @ self._pink.draw(count, generator)
        block_uv += self._alpha_fields @ self._alpha.draw(count, generator)
        noise_uv = AMPLIFIER_NOISE_UV * np.sqrt(subject.rate_hz / 2)
        part_uv = generator.standard_normal(block_uv.shape)
        block_uv += np.multiply(noise_uv, part_uv, out=part_uv)
        hum = np.sin(2 * np.pi * subject.mains_hz * times_s)
        block_uv += np.multiply(self._mains_uv, hum, out=part_uv)
        if generator.random() < subject.blinks_per_minute / 60:
            length = self._blink_uv.shape[1]
            start = generator.integers(count - length)
            block_uv[:, start : start + length] += generator.uniform(0.7, 1.3) * self._blink_uv
        block_uv += self._offsets_uv
        return block_uv
