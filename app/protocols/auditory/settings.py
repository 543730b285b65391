"""What the operator may choose."""

from dataclasses import dataclass

MOST_SOUNDS = 6
LIMITS: dict[str, tuple[float, float]] = {
    "auditory.volume_percent": (5, 100),
    "auditory.latency_ms": (0, 500),
    "auditory.interval_ms": (150, 1500),
    "auditory.calibration_sounds": (2, MOST_SOUNDS),
    "auditory.calibration_rounds": (3, 60),
    "auditory.calibration_repetitions": (3, 30),
    "auditory.threshold": (0.5, 0.999),
    "auditory.repetitions": (3, 30),
}
CHOICES: dict[str, tuple[str, ...]] = {"auditory.output": ("headphones", "loudspeakers")}


@dataclass(frozen=True)
class AuditorySettings:
    """`repetitions` is the most that a selection takes. `menu` is the clinician's own items.

    With `needs_attention`, there is no answer unless the EEG shows that the person is listening.
    """

    output: str = "headphones"
    volume_percent: int = 50
    latency_ms: float = 0.0
    spoken: bool = True
    interval_ms: int = 250
    calibration_sounds: int = MOST_SOUNDS
    calibration_rounds: int = 12
    calibration_repetitions: int = 12
    threshold: float = 0.99
    repetitions: int = 20
    needs_attention: bool = True
    menu: tuple[str, ...] = ()
