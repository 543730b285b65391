"""What the operator may choose."""

from dataclasses import dataclass

LIMITS: dict[str, tuple[float, float]] = {
    "fingers.calibration_trials": (10, 500),
    "fingers.trials": (1, 500),
    "fingers.cue_s": (1.0, 10.0),
    "fingers.rest_s": (1.0, 10.0),
}
CHOICES: dict[str, tuple[str, ...]] = {}


@dataclass(frozen=True)
class FingersSettings:
    """Without `targets`, the channels that are named after fingers are predicted."""

    targets: tuple[str, ...] = ()
    calibration_trials: int = 40
    trials: int = 30
    cue_s: float = 2.5
    rest_s: float = 1.5

    @property
    def trial_s(self) -> float:
        return self.cue_s + self.rest_s
