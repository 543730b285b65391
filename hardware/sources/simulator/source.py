"""The simulated subject as an amplifier."""

import time
from collections.abc import Callable, Sequence
from math import floor
from threading import Lock

import numpy as np

from assets.translations import tr
from hardware.clock import Clock, now_s
from hardware.sources.simulator.background import Background
from hardware.sources.simulator.behaviour import Behaviour, Player
from hardware.sources.simulator.cursor import CursorPlayer
from hardware.sources.simulator.faults import Faults
from hardware.sources.simulator.feedback import Feedback
from hardware.sources.simulator.hexospell import HexWriter
from hardware.sources.simulator.motor import MotorCortex
from hardware.sources.simulator.movement import Movement
from hardware.sources.simulator.photodiode import CHANNEL, TRANSPORT_S, Photodiode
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
        self.subject, self._clock = subject, clock
        scalp = Scalp(subject.channels)
        generator = np.random.default_rng(subject.seed)
        self._background = Background(subject, scalp, generator.spawn(1)[0])
        self._speller = Speller(subject, scalp, generator.spawn(1)[0])
        ssvep = Ssvep(subject, scalp, generator.spawn(1)[0])
        self._faults = Faults(
            subject.channels, subject.rate_hz, subject.mains_hz, generator.spawn(1)[0]
        )
        for channel, kind in subject.faults:
            self._faults.set(channel, kind)
        self._photodiode: Photodiode | None = None
        if (delay_s := subject.photodiode_delay_s) is not None:
            self._photodiode = Photodiode(delay_s, subject.rate_hz, generator.spawn(1)[0])
        self._auxiliary = (CHANNEL,) if self._photodiode else ()
        self._lag_s = TRANSPORT_S if self._photodiode else 0.0
        # These take their generators last, so that a seed's other streams stay the same.
        feedback = Feedback(subject, scalp, generator.spawn(1)[0])
        feedback.wanted = self._speller.attention.wanted
        movement = Movement(subject, scalp, generator.spawn(1)[0])
        cortex = MotorCortex(subject, scalp, generator.spawn(1)[0])
        self._hex_writer = HexWriter(cortex)
        self._hex_writer.intend(subject.text)
        self._behaviours: tuple[Behaviour, ...] = (self._speller, ssvep, feedback, movement, cortex)
        self._players: tuple[Player, ...] = (
            *self._behaviours,
            self._hex_writer,
            CursorPlayer(cortex),
        )
        self._lock = Lock()
        self._start_s = clock()
        self._given = 0

    def open(self) -> SignalInfo:
        self._start_s, self._given = self._clock(), 0
        channels = (*self.subject.channels, *self._auxiliary)
        return SignalInfo(channels, self.subject.rate_hz, self._auxiliary, tr("Simulated subject"))

    def read(self, timeout_s: float) -> Chunk:
        if timeout_s > 0:
            waited_s = self._elapsed_s() - self._given / self.subject.rate_hz
            time.sleep(max(0.0, min(timeout_s, PACKET_S - waited_s)))
        due = floor(self._elapsed_s() * self.subject.rate_hz) + 1
        if due <= self._given:
            return Chunk.of_markers(len(self.subject.channels) + len(self._auxiliary))
        elapsed_s = np.arange(self._given, due) / self.subject.rate_hz
        times_s = self._start_s + elapsed_s
        self._given = due
        samples_uv = self._background.take(times_s.size)
        with self._lock:
            for behaviour in self._behaviours:
                behaviour.add_response(samples_uv, times_s)
            self._faults.spoil(samples_uv, elapsed_s)
            if self._photodiode:
                samples_uv = np.vstack([samples_uv, self._photodiode.sense(times_s)])
        return Chunk(samples_uv.astype(np.float32), times_s)

    def see(self, markers: Sequence[Marker]) -> None:
        with self._lock:
            for marker in markers:
                for player in self._players:
                    player.see(marker)
                if self._photodiode:
                    self._photodiode.see(marker)

    def intend_by(self, choose: Callable[[], str | None]) -> None:
        """From any thread: ask `choose` for the key to attend, as each selection starts."""
        with self._lock:
            self._speller.attention.intend("")
            self._speller.attention.choose = choose

    def intend(self, text: str) -> None:
        """From any thread: mean to write this next, from its first symbol."""
        with self._lock:
            self._speller.attention.intend(text)
            self._hex_writer.intend(text)

    def set_fault(self, channel: str, kind: str | None) -> None:
        """From any thread: spoil an electrode in one of `faults.KINDS`, or mend it with None."""
        with self._lock:
            self._faults.set(channel, kind)

    def _elapsed_s(self) -> float:
        return self._clock() - self._start_s - self._lag_s
