"""Whether each electrode gives EEG, and what to do when it does not.

Measures are medians over half-second blocks, so a blink or a jolt is no fault, and none looks
at a channel's level, so an offset is none either.
"""

from enum import Enum, auto

import numpy as np

from assets.translations import tr

JUDGED_S = 4.0
"""How much signal a verdict is meant to rest on."""
BLOCK_S = 0.5
FLAT_UV = 0.3
NOISY_UV = 60.0
"""RMS from 4 to 44 Hz: above strong alpha."""
MUSCLE_UV = 25.0
"""RMS from 20 to 44 Hz."""
MAINS_UV = 50.0
DRIFT_UV_PER_S = 100.0
PINNED_SHARE = 0.05
LOWEST_RAIL_UV = 150.0
DC_RAIL_UV = 180_000.0
"""A still channel this far out is at a DC amplifier's limit (187.5 mV for OpenBCI's Cyton)."""


class Quality(Enum):
    GOOD = auto()
    FLAT = auto()
    NOISY = auto()
    MAINS = auto()
    DRIFTING = auto()
    SATURATED = auto()

    @property
    def word(self) -> str:
        return {
            Quality.GOOD: tr("good"),
            Quality.FLAT: tr("flat"),
            Quality.NOISY: tr("noisy"),
            Quality.MAINS: tr("mains hum"),
            Quality.DRIFTING: tr("drifting"),
            Quality.SATURATED: tr("saturated"),
        }[self]

    @property
    def remedy(self) -> str:
        return {
            Quality.GOOD: tr("Nothing needs doing."),
            Quality.FLAT: tr("Check that the lead is plugged in, and is not broken."),
            Quality.NOISY: tr(
                "Part the hair, add gel and press the electrode down. "
                "Ask the subject to relax the jaw and neck."
            ),
            Quality.MAINS: tr("Add gel, and move the lead away from power cables and chargers."),
            Quality.DRIFTING: tr("Fix the lead so that it cannot pull, and let the gel settle."),
            Quality.SATURATED: tr("The electrode has lost contact. Put it back with fresh gel."),
        }[self]


def assess(samples_uv: np.ndarray, rate_hz: float) -> list[Quality]:
    """A verdict for each row of unfiltered (channels, n) samples, about `JUDGED_S` long.

    A channel without numbers is flat.
    """
    size = min(max(round(BLOCK_S * rate_hz), 2), samples_uv.shape[1])
    if size < 2:
        return [Quality.FLAT] * len(samples_uv)
    newest_uv = samples_uv[:, samples_uv.shape[1] % size :].astype(float)
    return [_verdict(row_uv.reshape(-1, size), rate_hz) for row_uv in newest_uv]


def _verdict(blocks_uv: np.ndarray, rate_hz: float) -> Quality:
    whole = np.isfinite(blocks_uv).all(axis=1)
    if whole.mean() <= 0.5:
        return Quality.FLAT
    blocks_uv = blocks_uv[whole]
    if _at_a_rail(blocks_uv):
        return Quality.SATURATED
    if np.median(blocks_uv.std(axis=1)) < FLAT_UV:
        return Quality.FLAT
    frequencies_hz, powers = _powers(blocks_uv, rate_hz)

    def rms_uv(low_hz: float, high_hz: float) -> float:
        band = (frequencies_hz >= low_hz) & (frequencies_hz <= high_hz)
        return float(np.sqrt(np.median(powers[:, band].sum(axis=1))))

    broad_uv, mains_uv = rms_uv(4, 44), max(rms_uv(47, 53), rms_uv(57, 63))
    if mains_uv > max(MAINS_UV, broad_uv):
        return Quality.MAINS
    if broad_uv > NOISY_UV or rms_uv(20, 44) > MUSCLE_UV:
        return Quality.NOISY
    if _drift_uv_per_s(blocks_uv) > DRIFT_UV_PER_S:
        return Quality.DRIFTING
    return Quality.GOOD


def _at_a_rail(blocks_uv: np.ndarray) -> bool:
    low_uv, high_uv = blocks_uv.min(), blocks_uv.max()
    lowest_rail_uv = LOWEST_RAIL_UV if high_uv - low_uv > LOWEST_RAIL_UV else DC_RAIL_UV
    rails_uv = [end_uv for end_uv in (low_uv, high_uv) if abs(end_uv) >= lowest_rail_uv]
    return bool(np.isin(blocks_uv, rails_uv).mean() > PINNED_SHARE)


def _powers(blocks_uv: np.ndarray, rate_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies, and (blocks, frequencies) mean squares, without each block's straight line."""
    size = blocks_uv.shape[1]
    ramp = np.linspace(-1, 1, size)
    level_uv = blocks_uv - blocks_uv.mean(axis=1, keepdims=True)
    level_uv -= np.outer(level_uv @ ramp / (ramp @ ramp), ramp)
    taper = np.hanning(size + 2)[1:-1]
    powers = 2 * np.abs(np.fft.rfft(level_uv * taper)) ** 2 / (size * (taper @ taper))
    return np.fft.rfftfreq(size, 1 / rate_hz), powers


def _drift_uv_per_s(blocks_uv: np.ndarray) -> float:
    """How far the baseline usually moves in a second."""
    baseline_uv, apart = np.median(blocks_uv, axis=1), round(1 / BLOCK_S)
    moves_uv = np.abs(baseline_uv[apart:] - baseline_uv[:-apart])
    return float(np.percentile(moves_uv, 30)) if moves_uv.size else 0.0
