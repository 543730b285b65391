"""What the operator may choose."""

from dataclasses import dataclass

from stimuli.imagery.commands import CLASSES

LIMITS: dict[str, tuple[float, float]] = {
    "imagery.trials_per_class": (8, 100),
    "imagery.trial_s": (3, 10),
    "imagery.training_trials": (2, 200),
}
CHOICES: dict[str, tuple[str, ...]] = {"imagery.method": ("default", "csp")}


@dataclass(frozen=True)
class ImagerySettings:
    """The four switches say which classes are calibrated."""

    left: bool = True
    right: bool = True
    feet: bool = False
    rest: bool = False
    trials_per_class: int = 20
    trial_s: float = 4.0
    method: str = "default"
    training_trials: int = 24

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(name for name in CLASSES if getattr(self, name))
