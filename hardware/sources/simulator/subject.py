"""Who the simulated subject is, and what they wear."""

from dataclasses import dataclass
from math import isfinite

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.sources.simulator.faults import check_fault

LOWEST_RATE_HZ = 64.0
HIGHEST_RATE_HZ = 4096.0
REAR_CHANNELS = ("Oz", "O1", "O2", "PO3", "POz", "PO7", "PO8", "PO4")
"""A montage for SSVEP: the one on which the response's strength was set."""


@dataclass(frozen=True)
class Subject:
    """`strength` scales the response to what is attended: 1 is a usual person, 0 is none.

    `error_strength` and `movement_strength` further scale those two responses.
    `text` is what they mean to write when no symbol is cued. `faults` pairs electrodes with
    what is wrong with them. `photodiode_delay_s` adds a light sensor, on a screen that slow.
    """

    strength: float = 1.0
    text: str = ""
    seed: int = 0
    channels: tuple[str, ...] = ("Fz", "Cz", "P3", "Pz", "P4", "PO7", "Oz", "PO8")
    rate_hz: float = 256.0
    mains_hz: float = 50.0
    blinks_per_minute: float = 8.0
    error_strength: float = 1.0
    movement_strength: float = 1.0
    faults: tuple[tuple[str, str], ...] = ()
    photodiode_delay_s: float | None = None

    def __post_init__(self) -> None:
        if not (isfinite(self.strength) and self.strength >= 0):
            raise HardwareError(
                tr("The simulated strength must be 0 or more, not {value}.", value=self.strength)
            )
        if self.seed < 0:
            raise HardwareError(tr("The seed must be 0 or more, not {value}.", value=self.seed))
        if not LOWEST_RATE_HZ <= self.rate_hz <= HIGHEST_RATE_HZ:
            raise HardwareError(
                tr(
                    "The simulated rate must be from {low:g} to {high:g} Hz, not {value:g}.",
                    low=LOWEST_RATE_HZ,
                    high=HIGHEST_RATE_HZ,
                    value=self.rate_hz,
                )
            )
        if not self.channels or len(set(self.channels)) < len(self.channels):
            raise HardwareError(tr("Give the simulated subject channels with different names."))
        for channel, kind in self.faults:
            check_fault(channel, kind, self.channels)
        if not 0 <= (self.photodiode_delay_s or 0) <= 1:
            raise HardwareError(tr("The simulated screen's delay must be from 0 to 1 s."))
