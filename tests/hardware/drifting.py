"""A headset whose clock drifts, and which sends half-second bursts stamped in Unix time."""

import numpy as np

from hardware.acquisition import Acquisition
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from hardware.sources.source import Source
from hardware.timeline import Timeline
from processing.markers import Marker
from processing.recording import SignalInfo

INFO = SignalInfo(("Cz", "Counter"), 256.0, ("Counter",))
UNIX_S = 1.8e9
BURST = 128


class Headset(Source):
    """Its crystal is fast by the share `drift`. A burst is 5 ms on its way, on average.

    A whole burst is stamped at one instant: by the computer on `arrival`, or by the headset's
    `own` drifting Unix clock.
    """

    def __init__(self, clock, drift, stamped):
        self.rate_hz, self.start_s = INFO.rate_hz * (1 + drift), clock()
        self._clock, self._stamped = clock, stamped
        self._timeline = Timeline(INFO, clock, lambda: clock() + UNIX_S)
        self._generator, self._sent = np.random.default_rng(0), 0

    def open(self):
        return INFO

    def read(self, timeout_s):
        counts = self._sent + np.arange(BURST)
        self._sent += BURST
        arrived_s = self.start_s + counts[-1] / self.rate_hz + self._generator.exponential(0.005)
        self._clock.advance(arrived_s - self._clock())
        own_s = self.start_s + counts[-1] / INFO.rate_hz
        stamp_s = {"arrival": arrived_s, "own": own_s}[self._stamped]
        samples_uv = np.stack([self._generator.normal(0, 20, BURST), counts])
        self._timeline.add(samples_uv, stamp_s + UNIX_S + np.arange(BURST) * 1e-6)
        return self._timeline.take()


def marker_errors(path, drift, stamped):
    """Records half an hour. Gives the recording, and how many samples each marker is off."""
    clock, generator, true_counts = VirtualClock(5000.0), np.random.default_rng(1), []
    headset = Headset(clock, drift, stamped)
    with Acquisition(headset, clock) as acquisition:
        acquisition.start_recording(path, {})
        while clock() < headset.start_s + 1800:
            shown_s = clock() + generator.uniform(0, 0.4)
            true_counts.append((shown_s - headset.start_s) * headset.rate_hz)
            acquisition.mark([Marker(shown_s, "flash/A")])
            acquisition.poll()
            assert not acquisition.status.signal_lost
    read = read_recording(path)
    times_s = [marker.time_s for marker in read.markers if marker.kind == "flash"]
    return read, np.interp(times_s, read.times_s, read.samples_uv[1]) - true_counts
