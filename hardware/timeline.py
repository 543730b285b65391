"""Gives an amplifier's samples their place on Evoke's clock."""

import time

import numpy as np

from assets.translations import tr
from hardware.channels import amplitude_warnings
from hardware.clock import Clock, now_s
from hardware.dejitter import CONFIRM_S, Dejitter
from hardware.lsl.restamping import Restamper
from processing.recording import Chunk, SignalInfo

QUIET_S = CONFIRM_S + 0.2
"""After this long without a sample, no burst is on its way."""
FIRST_SAMPLES_S = 2.0
"""How long a source waits, as it opens, for samples to judge."""


class Timeline:
    """Restamps and de-jitters, and holds each sample until its stamp is settled.

    With `trusted`, stamps are known to be even and on Evoke's clock, and are left alone.
    """

    def __init__(
        self,
        info: SignalInfo,
        clock: Clock = now_s,
        unix_clock: Clock = time.time,
        *,
        trusted: bool = False,
    ) -> None:
        self.restamper = Restamper(clock, unix_clock)
        self.heard_s = clock()
        self.latest_s = -np.inf
        self._info, self._clock, self._trusted = info, clock, trusted
        self._dejitter = Dejitter(info.rate_hz)
        self._samples_uv = np.empty((len(info.channels), 0), np.float32)
        self._times_s = np.empty(0)
        self._arrived = np.empty(0, bool)

    @property
    def silent_s(self) -> float:
        return self._clock() - self.heard_s

    @property
    def can_be_judged(self) -> bool:
        return self._samples_uv.shape[1] >= max(16, self._info.rate_hz / 4)

    def add(
        self, samples_uv: np.ndarray, stamps_s: np.ndarray, lost: np.ndarray | None = None
    ) -> None:
        """Call it at each turn, with samples (channels, n) or none.

        `lost` (n,) counts the samples known to be missing before each. They keep their time.
        """
        if stamps_s.size:
            self.heard_s = self._clock()
            self._samples_uv = np.concatenate([self._samples_uv, samples_uv], 1, dtype=np.float32)
        places: np.ndarray | int = 1
        arrived = np.ones(stamps_s.size, bool)
        if lost is not None:
            places = lost + 1
            arrived = np.zeros(places.sum(), bool)
            arrived[places.cumsum() - 1] = True
        if not self._trusted:
            stamps_s = self.restamper.signal(stamps_s).repeat(places)
            stamps_s = self._dejitter(stamps_s, flush=self.silent_s > QUIET_S)
        arrived = np.concatenate([self._arrived, arrived])
        settled, self._arrived = arrived[: stamps_s.size], arrived[stamps_s.size :]
        if settled.any():
            self._times_s = np.concatenate([self._times_s, stamps_s[settled]])
            self.latest_s = self._times_s[-1]

    def take(self) -> Chunk:
        """The samples that have settled since the last call."""
        count = self._times_s.size
        chunk = Chunk(self._samples_uv[:, :count], self._times_s, ())
        self._samples_uv, self._times_s = self._samples_uv[:, count:], np.empty(0)
        return chunk

    def first_impressions(self) -> tuple[str, ...]:
        """Warnings about the samples that have not been taken yet."""
        if not self._samples_uv.size:
            return (tr("The stream sends no samples yet. Check that the amplifier is on."),)
        return amplitude_warnings(self._samples_uv[self._info.eeg_rows])
