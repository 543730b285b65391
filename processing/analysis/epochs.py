"""Cuts labelled epochs from recordings, filtered without delay so that latencies are true."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise

import numpy as np
from scipy import signal

from assets.translations import tr
from processing.analysis.events import TARGET, Event, events_of
from processing.channels import broken_channels, channel_rows, shared_channels
from processing.errors import DataError
from processing.filters import band_pass
from processing.gaps import longest_step_s, present_samples
from processing.recording import Recording

SLOWEST_HZ = 20.0
SHORTEST_STRETCH_S = 1.0
FEWEST_EPOCHS = 2


@dataclass(frozen=True, eq=False)
class Epochs:
    """`samples_uv` is (epochs, channels, times), with one of `events` for each epoch.

    `trials` (epochs,) numbers the letters or trials across recordings, and `origins` (epochs,)
    gives each epoch's recording. `left_out` gives the reason for each broken channel, and `lost`
    counts the events that had no whole epoch.
    """

    samples_uv: np.ndarray
    times_s: np.ndarray
    channels: tuple[str, ...]
    events: tuple[Event, ...]
    trials: np.ndarray
    origins: np.ndarray
    left_out: Mapping[str, str]
    lost: int
    artefacts: int = 0

    @property
    def labels(self) -> np.ndarray:
        return np.array([event.label for event in self.events])

    @property
    def classes(self) -> list[str]:
        """In order, but for `target` and `error`, which lead."""
        names = {event.label for event in self.events}
        return sorted(names, key=lambda name: (name not in (TARGET, "error"), name))

    def without_artefacts(self, calm: np.ndarray) -> "Epochs":
        """Just the epochs that the mask (epochs,) keeps."""
        return replace(
            self,
            samples_uv=self.samples_uv[calm],
            events=tuple(compress(self.events, calm)),
            trials=self.trials[calm],
            origins=self.origins[calm],
            artefacts=int(np.sum(~calm)),
        )


def stretches(
    recording: Recording, channels: Sequence[str]
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each run without a gap, as (channels, n) and its stamps. Missing values are bridged.

    As in MNE, a marker whose name starts with `BAD` takes its duration out of the signal.
    """
    rate_hz = recording.info.rate_hz
    if not rate_hz >= SLOWEST_HZ:
        raise DataError(
            tr(
                "A signal at {rate:g} Hz is too slow to analyse. Record at 100 Hz or more.",
                rate=rate_hz,
            )
        )
    rows = channel_rows(channels, recording.info)
    good = np.ones(len(recording.times_s), dtype=bool)
    for marker in recording.markers:
        if marker.text.upper().startswith("BAD"):
            edges_s = marker.time_s, marker.time_s + marker.duration_s
            good[slice(*recording.times_s.searchsorted(edges_s))] = False
    samples_uv, times_s = present_samples(
        recording.samples_uv[rows].compress(good, axis=1), recording.times_s[good]
    )
    gaps = np.flatnonzero(np.diff(times_s) > longest_step_s(rate_hz)) + 1
    for start, stop in pairwise([0, *gaps, len(times_s)]):
        if stop - start < SHORTEST_STRETCH_S * rate_hz:
            continue
        own_uv, own_s = samples_uv[:, start:stop].astype(float), times_s[start:stop]
        for row in own_uv:
            if not (known := np.isfinite(row)).all():
                row[:] = np.interp(own_s, own_s[known], row[known]) if known.any() else 0.0
        yield own_uv, own_s


def without_delay(
    samples_uv: np.ndarray, band_hz: tuple[float, float], rate_hz: float
) -> np.ndarray:
    """A Butterworth band-pass of order 2, run forward and backward over (channels, n)."""
    padding = min(samples_uv.shape[1] - 1, round(2 * rate_hz / band_hz[0]))
    sections = band_pass(*band_hz, rate_hz, 2)
    return signal.sosfiltfilt(sections, samples_uv, padtype="even", padlen=padding)


def labelled_epochs(
    recordings: Sequence[Recording], kind: str, band_hz: tuple[float, float], times_s: np.ndarray
) -> Epochs:
    """The band-passed signal at the rising `times_s` from each event of one of `events.KINDS`.

    Recordings may differ in rate. Broken channels, and epochs across a gap, are left out.
    """
    channels = shared_channels(recordings)
    epochs_uv, events, trials = [], [], []
    seen: set[tuple[float, bytes]] = set()
    lost = 0
    for number, recording in enumerate(recordings):
        cued = events_of(recording.markers, kind)
        lost += len(cued)
        for event, epoch_uv in _cut(recording, channels, cued, band_hz, times_s):
            lost -= 1
            # A file given twice would be tested on what it had trained.
            if (identity := (event.onset_s, epoch_uv[:, 0].tobytes())) not in seen:
                seen.add(identity)
                epochs_uv.append(epoch_uv)
                events.append(event)
                trials.append((number, event.trial))
    counts = np.unique([event.label for event in events], return_counts=True)[1]
    if len(counts) < 2 or counts.min() < FEWEST_EPOCHS:
        raise DataError(
            tr(
                "Too few events have EEG to compare: each of two classes or more needs two. "
                "Choose a longer recording, or mark less of it as bad."
            )
        )
    samples_uv = np.stack(epochs_uv)
    broken = broken_channels(samples_uv[:: max(1, len(samples_uv) // 200)])
    kept = [row for row in range(len(channels)) if row not in broken]
    if not kept:
        raise DataError(tr("No channel carries EEG. Choose another recording."))
    return Epochs(
        samples_uv[:, kept] if broken else samples_uv,
        times_s,
        tuple(channels[row] for row in kept),
        tuple(events),
        np.unique(trials, axis=0, return_inverse=True)[1].ravel(),
        np.array(trials)[:, 0],
        {channels[row]: reason for row, reason in broken.items()},
        lost,
    )


def _cut(
    recording: Recording,
    channels: Sequence[str],
    events: Sequence[Event],
    band_hz: tuple[float, float],
    times_s: np.ndarray,
) -> Iterator[tuple[Event, np.ndarray]]:
    rate_hz = recording.info.rate_hz
    for samples_uv, stamps_s in stretches(recording, channels) if events else ():
        filtered_uv = without_delay(samples_uv, band_hz, rate_hz).astype(np.float32)
        for event in events:
            if not stamps_s[0] <= event.onset_s <= stamps_s[-1]:
                continue
            places = stamps_s.searchsorted(event.onset_s - 0.5 / rate_hz) + times_s * rate_hz
            before = np.floor(places).astype(int)
            if before[0] >= 0 and before[-1] + 1 < len(stamps_s):
                share = (places - before).astype(np.float32)
                after_uv = filtered_uv[:, before + 1]
                yield event, filtered_uv[:, before] * (1 - share) + after_uv * share
