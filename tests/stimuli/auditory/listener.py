"""Measures rendered sound as a listener would, and stands in for a sound card."""

import wave

import numpy as np
from scipy import signal

RATE_HZ = 48_000


def read_wav(path):
    with wave.open(str(path)) as file:
        assert (file.getnchannels(), file.getframerate()) == (2, RATE_HZ)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2").reshape(-1, 2)


def onsets(samples):
    """The samples at which either channel breaks a silence of 20 ms or more."""
    sounding = np.flatnonzero(samples[:, 0] | samples[:, 1])
    return sounding[np.diff(sounding, prepend=-RATE_HZ) > 0.02 * RATE_HZ]


def direction(samples):
    """How much louder (dB) and earlier (µs) the right channel is."""
    left, right = samples.T.astype(float)
    level_db = 10 * np.log10((right @ right + 1) / (left @ left + 1))
    lead = signal.correlate(left, right).argmax() - (len(right) - 1)
    return level_db, 1e6 * lead / RATE_HZ


class FakeCard:
    """Plays whole blocks by a crystal that is off by `drift`, and notes when each sample left."""

    def __init__(self, clock, drift=0.0, block=256):
        self.clock, self.block, self.rate_hz = clock, block, RATE_HZ * (1 + drift)
        self.start_s = clock()
        self.blocks, self.written, self.played = [], 0, 0

    def left_s(self, sample):
        return self.start_s + sample / self.rate_hz

    @property
    def sound(self):
        return np.concatenate(self.blocks)[: self.played]

    def room(self):
        return 14_400 - (self.written - self._count())

    def write(self, samples):
        self.blocks.append(samples)
        self.written += len(samples)
        return len(samples)

    def played_s(self):
        return self._count() / RATE_HZ

    def starved(self):
        return self._count() >= self.written

    def _count(self):
        due = int((self.clock() - self.start_s) * self.rate_hz) // self.block * self.block
        if due > self.written:
            self.start_s = self.clock() - self.written / self.rate_hz
        self.played = max(self.played, min(due, self.written))
        return self.played
