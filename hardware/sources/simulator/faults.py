"""What a bad electrode does to its channel."""

from collections.abc import Sequence

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError

KINDS = ("noisy", "mains", "drifting", "saturated", "flat")
NOISE_UV = 16.0
"""Amplitude density, per √Hz."""
HUM_UV = 300.0
DRIFT_UV, DRIFT_HZ = 2500.0, 0.08
RAIL_UV, SWING_HZ = 3000.0, 0.7


def check_fault(channel: str, kind: str | None, channels: Sequence[str]) -> None:
    if channel not in channels:
        raise HardwareError(
            tr(
                "The simulated subject has no electrode {name}. Choose one of {names}.",
                name=channel,
                names=", ".join(channels),
            )
        )
    if kind is not None and kind not in KINDS:
        raise HardwareError(
            tr(
                "There is no fault {kind}. Choose one of {kinds}.",
                kind=kind,
                kinds=", ".join(KINDS),
            )
        )


class Faults:
    def __init__(
        self,
        channels: Sequence[str],
        rate_hz: float,
        mains_hz: float,
        generator: np.random.Generator,
    ) -> None:
        self._channels, self._rate_hz, self._mains_hz = channels, rate_hz, mains_hz
        # One generator each, so that the noise does not depend on how samples are read.
        self._generators = generator.spawn(len(channels))
        self._kinds: dict[int, str] = {}

    def set(self, channel: str, kind: str | None) -> None:
        check_fault(channel, kind, self._channels)
        row = self._channels.index(channel)
        if kind is None:
            self._kinds.pop(row, None)
        else:
            self._kinds[row] = kind

    def spoil(self, samples_uv: np.ndarray, elapsed_s: np.ndarray) -> None:
        """Change (channels, n) samples in place."""
        for row, kind in self._kinds.items():
            turns = 2 * np.pi * elapsed_s
            if kind == "flat":
                samples_uv[row] = 0.0
            elif kind == "noisy":
                noise = self._generators[row].standard_normal(elapsed_s.size)
                samples_uv[row] += NOISE_UV * np.sqrt(self._rate_hz / 2) * noise
            elif kind == "mains":
                samples_uv[row] += HUM_UV * np.sin(self._mains_hz * turns)
            elif kind == "drifting":
                samples_uv[row] += DRIFT_UV * np.sin(DRIFT_HZ * turns)
            else:
                swing_uv = samples_uv[row] + 3 * RAIL_UV * np.sin(SWING_HZ * turns)
                samples_uv[row] = np.clip(swing_uv, -RAIL_UV, RAIL_UV)
