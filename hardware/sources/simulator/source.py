"""The simulated subject as an amplifier."""

import time
from collections.abc import Sequence
from math import floor
from threading import Lock

import numpy as np

from assets.translations import tr
from hardware.clock import Clock, now_s
from hardware.sources.simulator.background import Background
from hardware.sources.simulator.behaviour import Behaviour
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.speller import Speller
from hardware.sources.simulator.ssvep import Ssvep
from hardware.sources.simulator.subject import Subject
from hardware.sources.source import Source
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo

PACKET_S = 0.02
"""How long a patient `read` lets samples gather."""
USUAL_SUBJECT = Subject()


class SimulatedSource(Source):
    """Gives the subject's EEG up to the clock's time, and no markers.

    The samples depend on the seed and on what was seen, not on how they are read, as long as a
    marker is seen within 60 ms. Of the response to a later one, what is already past is lost.
    """

    def __init__(self, subject: Subject = USUAL_SUBJECT, clock: Clock = now_s) -> None:
        self._subject, self._clock = subject, clock
        scalp = Scalp(subject.channels)
        generator = np.random.default_rng(subject.seed)
        self._background = Background(subject, scalp, generator.spawn(1)[0])
        self._speller = Speller(subject, scalp, generator.spawn(1)[0])
        ssvep = Ssvep(subject, scalp, generator.spawn(1)[0])
        self._behaviours: tuple[Behaviour, ...] = (self._speller, ssvep)
        self._lock = Lock()
        self._start_s = clock()
        self._given = 0

    def open(self) -> SignalInfo:
        self._start_s, self._given = self._clock(), 0
        subject = self._subject
        return SignalInfo(tuple(subject.channels), subject.rate_hz, name=tr("Simulated subject"))

    def read(self, timeout_s: float) -> Chunk:
        if timeout_s > 0:
            waited_s = self._clock() - self._start_s - self._given / self._subject.rate_hz
            time.sleep(max(0.0, min(timeout_s, PACKET_S - waited_s)))
        due = floor((self._clock() - self._start_s) * self._subject.rate_hz) + 1
        if due <= self._given:
            return Chunk.of_markers(len(self._subject.channels))
        times_s = self._start_s + np.arange(self._given, due) / self._subject.rate_hz
        self._given = due
        samples_uv = self._background.take(times_s.size)
        with self._lock:
            for behaviour in self._behaviours:
                behaviour.add_response(samples_uv, times_s)
        return Chunk(samples_uv.astype(np.float32), times_s)

    def see(self, markers: Sequence[Marker]) -> None:
        with self._lock:
            for marker in markers:
                for behaviour in self._behaviours:
                    behaviour.see(marker)

    def intend(self, text: str) -> None:
        """From any thread: mean to write this next, from its first symbol."""
        with self._lock:
            self._speller.attention.intend(text)
