"""The mu rhythm of the hands' and feet's cortex, which imagined movement suppresses."""

import numpy as np
from scipy import signal

from hardware.sources.simulator.background import Reserve, rhythm
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import TRIAL_ABORT, Marker

SENSORIMOTOR_CHANNELS = (
    "FC3",
    "FCz",
    "FC4",
    "C5",
    "C3",
    "C1",
    "Cz",
    "C2",
    "C4",
    "C6",
    "CP3",
    "CPz",
    "CP4",
)
AREAS = {"right": "C3", "left": "C4", "feet": "Cz"}
MU_HZ, MU_WIDTH_HZ, MU_UV = 11.0, 2.0, 6.0
SUPPRESSION = 0.7
"""At strength 1 the amplitude falls to exp(-SUPPRESSION) of that at rest."""
REACTION_S, SETTLING_S = 0.25, 0.2


class MotorCortex:
    """Follows `imagery/` cues by itself; a task's player calls `imagine`.

    Only a cap with C3 or C4 picks the rhythm up.
    """

    def __init__(self, subject: Subject, scalp: Scalp, generator: np.random.Generator) -> None:
        self._heard = bool({"C3", "C4"} & set(subject.channels))
        self._rate_hz = subject.rate_hz
        self._fields = np.column_stack([scalp.field([at], 0.2) for at in AREAS.values()])
        mu = rhythm(len(AREAS), MU_HZ, MU_WIDTH_HZ, MU_UV, self._rate_hz)
        self._mu_uv = Reserve(len(AREAS), lambda: mu.draw(round(self._rate_hz), generator))
        self._depth = SUPPRESSION * subject.strength
        self._changes: list[tuple[float, np.ndarray]] = []
        self._ever_imagined = False
        self._effort = np.zeros(len(AREAS))
        self._settling = np.zeros((len(AREAS), 1))

    def imagine(self, time_s: float, *limbs: str) -> None:
        """Decide, at this time, to imagine these limbs or to rest. Later plans are given up."""
        self._ever_imagined |= bool(limbs)
        begins_s = time_s + REACTION_S
        effort = np.array([float(name in limbs) for name in AREAS])
        self._changes = [*(own for own in self._changes if own[0] < begins_s), (begins_s, effort)]

    def see(self, marker: Marker) -> None:
        if marker.kind == "imagery":
            self.imagine(marker.time_s, marker.value)
            if marker.duration_s:
                self.imagine(marker.time_s + marker.duration_s)
        elif marker.text in (TRIAL_ABORT, "task/pause"):
            self.imagine(marker.time_s)

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        if not self._heard:
            self._changes.clear()
            return
        mu_uv = self._mu_uv.take(times_s.size)
        if self._ever_imagined:
            mu_uv *= np.exp(-self._depth * self._settled_efforts(times_s))
        samples_uv += self._fields @ mu_uv

    def _settled_efforts(self, times_s: np.ndarray) -> np.ndarray:
        """(areas, n), from 0 at rest to 1."""
        efforts = np.repeat(self._effort[:, None], times_s.size, axis=1)
        while self._changes and self._changes[0][0] <= times_s[-1]:
            begins_s, self._effort = self._changes.pop(0)
            efforts[:, times_s >= begins_s] = self._effort[:, None]
        keep = np.exp(-1 / (SETTLING_S * self._rate_hz))
        settled, self._settling = signal.lfilter([1 - keep], [1, -keep], efforts, zi=self._settling)
        return settled
