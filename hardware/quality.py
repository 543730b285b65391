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
_HIGHEST_HZ = 63.0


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
    blocks_uv = newest_uv.reshape(len(newest_uv), newest_uv.shape[1] // size, size)
    whole = np.isfinite(blocks_uv).all(axis=2)
    complete = whole.all(axis=1)
    rows = np.flatnonzero(complete).tolist()
    verdicts = dict(zip(rows, _verdicts(blocks_uv[rows], rate_hz), strict=True))
    for row in np.flatnonzero(~complete & (whole.mean(axis=1) > 0.5)).tolist():
        (verdicts[row],) = _verdicts(blocks_uv[row, whole[row]][None], rate_hz)
    return [verdicts.get(row, Quality.FLAT) for row in range(len(blocks_uv))]


def _verdicts(blocks_uv: np.ndarray, rate_hz: float) -> list[Quality]:
    """One for each channel of finite (channels, blocks, n) samples: the first fault that it has."""
    level_uv = blocks_uv - blocks_uv.mean(axis=2, keepdims=True)
    spreads_uv = np.sqrt(np.einsum("cbn,cbn->cb", level_uv, level_uv) / level_uv.shape[2])
    frequencies_hz, powers = _powers(level_uv, rate_hz)

    def rms_uv(low_hz: float, high_hz: float) -> np.ndarray:
        band = (frequencies_hz >= low_hz) & (frequencies_hz <= high_hz)
        return np.sqrt(np.median(powers[..., band].sum(axis=2), axis=1))

    broad_uv, mains_uv = rms_uv(4, 44), np.maximum(rms_uv(47, 53), rms_uv(57, _HIGHEST_HZ))
    faults = {
        Quality.SATURATED: _at_a_rail(blocks_uv),
        Quality.FLAT: np.median(spreads_uv, axis=1) < FLAT_UV,
        Quality.MAINS: mains_uv > np.maximum(MAINS_UV, broad_uv),
        Quality.NOISY: (broad_uv > NOISY_UV) | (rms_uv(20, 44) > MUSCLE_UV),
        Quality.DRIFTING: _drift_uv_per_s(blocks_uv) > DRIFT_UV_PER_S,
    }
    return [
        next((fault for fault, found in faults.items() if found[row]), Quality.GOOD)
        for row in range(len(blocks_uv))
    ]


def _at_a_rail(blocks_uv: np.ndarray) -> np.ndarray:
    ends_uv = [extreme(blocks_uv, axis=(1, 2), keepdims=True) for extreme in (np.min, np.max)]
    lowest_rail_uv = np.where(ends_uv[1] - ends_uv[0] > LOWEST_RAIL_UV, LOWEST_RAIL_UV, DC_RAIL_UV)
    low, high = (blocks_uv == np.where(abs(own) >= lowest_rail_uv, own, np.nan) for own in ends_uv)
    return (low | high).mean(axis=(1, 2)) > PINNED_SHARE


def _powers(level_uv: np.ndarray, rate_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies, and mean squares along the last axis, without each centred block's slope."""
    size = level_uv.shape[2]
    ramp, taper = np.linspace(-1, 1, size), np.hanning(size + 2)[1:-1]
    frequencies_hz = np.fft.rfftfreq(size, 1 / rate_hz)
    judged = frequencies_hz <= _HIGHEST_HZ
    slopes = np.einsum("cbn,n->cb", level_uv, ramp / (ramp @ ramp))[..., None]
    spectra = (
        np.fft.rfft(level_uv * taper)[..., judged] - slopes * np.fft.rfft(ramp * taper)[judged]
    )
    return frequencies_hz[judged], 2 * np.abs(spectra) ** 2 / (size * (taper @ taper))


def _drift_uv_per_s(blocks_uv: np.ndarray) -> np.ndarray:
    """How far each channel's baseline usually moves in a second."""
    size, apart = blocks_uv.shape[2], round(1 / BLOCK_S)
    # The median: sorting is several times quicker than `np.median` on rows this short.
    baseline_uv = np.sort(blocks_uv)[..., [(size - 1) // 2, size // 2]].mean(axis=2)
    moves_uv = np.abs(baseline_uv[:, apart:] - baseline_uv[:, :-apart])
    return np.percentile(moves_uv, 30, axis=1) if moves_uv.size else np.zeros(len(blocks_uv))
