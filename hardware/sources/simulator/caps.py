"""What the simulated subject can wear."""

from dataclasses import replace

from hardware.clock import Clock
from hardware.sources.simulator.motor import SENSORIMOTOR_CHANNELS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from hardware.sources.source import Source


def wearing(cap: str, subject: Subject, clock: Clock) -> Source:
    """`motor` covers the motor cortex, and `ecog` lies on it. Any other is the subject's own."""
    if cap == "ecog":
        from hardware.sources.simulator.ecog import SimulatedEcog

        return SimulatedEcog(subject.strength, subject.seed, clock)
    if cap == "motor":
        subject = replace(subject, channels=SENSORIMOTOR_CHANNELS)
    return SimulatedSource(subject, clock)
