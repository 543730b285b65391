"""What the latency measurement tells its scene, and hears back."""

from dataclasses import dataclass

PATCH_FLASH = "patch/flash"


@dataclass(frozen=True)
class Probe:
    """Flash once after each of these dark spells, in place of any flashes still to come."""

    dark_s: tuple[float, ...] = ()
