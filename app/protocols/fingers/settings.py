"""What the operator may choose."""

from dataclasses import dataclass

LIMITS: dict[str, tuple[float, float]] = {}
CHOICES: dict[str, tuple[str, ...]] = {}


@dataclass(frozen=True)
class FingersSettings:
    pass
