"""The spectrum of each flight under a Laplacian."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import signal

from processing.channels import broken_by_amplitude, channel_rows
from processing.cursor.flights import Flight, flights_in
from processing.cursor.power import sharpened
from processing.cursor.stored import require_rate
from processing.filters import CausalFilter, band_pass
from processing.gaps import longest_step_s, present_samples
from processing.recording import Recording

FREQUENCIES_HZ = np.arange(4.0, 28.5, 0.5)
_PASSED_HZ = (2.0, 40.0)


@dataclass(frozen=True, eq=False)
class FlightEpoch:
    """The EEG of one flight: `samples_uv` (channels, n)."""

    flight: Flight
    channels: tuple[str, ...]
    samples_uv: np.ndarray
    rate_hz: float

    def spectrum(self, laplacian: Sequence[str]) -> np.ndarray:
        """µV²/Hz at `FREQUENCIES_HZ`."""
        trace_uv = sharpened(self.samples_uv[[self.channels.index(own) for own in laplacian]])
        second = min(round(self.rate_hz), trace_uv.size)
        own_hz, density = signal.welch(trace_uv, self.rate_hz, nperseg=second, nfft=2 * second)
        return np.interp(FREQUENCIES_HZ, own_hz, density) + 1e-30


def flight_epochs(recording: Recording, channels: Sequence[str]) -> list[FlightEpoch]:
    """Those that the recording holds whole."""
    rate_hz, flights = recording.info.rate_hz, flights_in(recording.markers)
    require_rate(rate_hz, FREQUENCIES_HZ[-1])
    rows = channel_rows(channels, recording.info)
    band = CausalFilter(band_pass(*_PASSED_HZ, rate_hz))
    samples_uv, times_s = np.empty((len(rows), recording.times_s.size)), recording.times_s.copy()
    size = 0
    for chunk in recording.chunks(4096):
        raw_uv, stamps_s = present_samples(chunk.samples_uv[rows], chunk.times_s)
        place = slice(size, size := size + stamps_s.size)
        samples_uv[:, place], times_s[place] = band(raw_uv), stamps_s
    epochs = []
    for flight in flights:
        first_s, last_s = flight.launch.time_s, flight.launch.end_s
        start, stop = np.searchsorted(times_s[:size], (first_s, last_s))
        steps_s = np.diff(times_s[start:stop], prepend=first_s, append=last_s)
        if steps_s.max() <= longest_step_s(rate_hz):
            epochs.append(FlightEpoch(flight, tuple(channels), samples_uv[:, start:stop], rate_hz))
    return epochs


def left_out(epochs: Sequence[FlightEpoch]) -> dict[str, str]:
    """The channels that carry no EEG, each with the reason."""
    length = min(own.samples_uv.shape[1] for own in epochs)
    broken = broken_by_amplitude(
        np.array([own.samples_uv[:, :length].std(axis=1) for own in epochs])
    )
    return {epochs[0].channels[row]: reason for row, reason in broken.items()}
