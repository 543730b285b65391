"""The windows of cued recordings that a model learns from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from processing.channels import channel_rows
from processing.imagery.rhythms.covariances import STEP_S, Bands, CovarianceStream
from processing.imagery.trials import cues
from processing.markers import TRIAL_END, Marker
from processing.recording import Recording

REACTION_S = 0.5
STRIDE_S = 0.5
USUAL_TRIAL_S = 4.0
"""For cues that have no duration."""
MOST_WINDOWS = 10
"""Of one trial."""
MOST_IDLE = 60
"""Of one recording."""
CHUNK = 4096


@dataclass(frozen=True, eq=False)
class Examples:
    """`covariances` (windows, bands, channels, channels), and three numbers for each window."""

    classes: Sequence[str]
    channels: Sequence[str]
    covariances: np.ndarray
    labels: np.ndarray
    trials: np.ndarray
    recordings: np.ndarray

    def where(self, kept: np.ndarray) -> Self:
        return replace(
            self,
            covariances=self.covariances[kept],
            labels=self.labels[kept],
            trials=self.trials[kept],
            recordings=self.recordings[kept],
        )


def trials_of(recording: Recording) -> list[Marker]:
    """The cues of the uninterrupted trials, each with its duration."""
    ends_s = np.array(
        [own.time_s for own in recording.markers if own.kind == "imagery" or own.text == TRIAL_END]
    )
    trials = []
    for cue in cues(recording.markers):
        next_s = ends_s[ends_s > cue.time_s].min(initial=math.inf)
        duration_s = min(cue.duration_s or USUAL_TRIAL_S, float(next_s) - cue.time_s)
        trials.append(replace(cue, duration_s=duration_s))
    return trials


def window_ends_s(trial: Marker, window_s: float) -> np.ndarray:
    """Windows within the trial, of which a quarter at most comes before the person can react."""
    spare_s = trial.duration_s - window_s
    if spare_s < -STEP_S / 2:
        return np.empty(0)
    first_s = min(max(REACTION_S - window_s / 4, 0.0), spare_s)
    stride_s = max(STRIDE_S, (spare_s - first_s) / (MOST_WINDOWS - 1))
    return trial.time_s + window_s + np.arange(first_s, spare_s + STEP_S / 2, stride_s)


def idle_ends_s(recording: Recording, window_s: float) -> np.ndarray:
    """Windows whose middle lies in no trial."""
    if not recording.times_s.size:
        return np.empty(0)
    middles_s = np.arange(recording.times_s[0], recording.times_s[-1], STRIDE_S)
    for trial in trials_of(recording):
        since_s = middles_s - trial.time_s - REACTION_S
        middles_s = middles_s[(since_s < 0) | (since_s > trial.duration_s)]
    return middles_s[:: 1 + len(middles_s) // MOST_IDLE] + window_s / 2


def covariances_at(
    recording: Recording,
    channels: Sequence[str],
    bands_hz: Bands,
    window_s: float,
    groups_s: Sequence[np.ndarray],
) -> list[list[np.ndarray]]:
    """For each group of times, the whole windows that end at them, as they would be seen live."""
    rows = channel_rows(channels, recording.info)
    stream = CovarianceStream(bands_hz, window_s, recording.info.rate_hz)
    wanted = [(end_s, number) for number, own in enumerate(groups_s) for end_s in own]
    wanted.sort(reverse=True)
    found: list[list[np.ndarray]] = [[] for _ in groups_s]
    for chunk in recording.chunks(CHUNK):
        for window in stream.feed(chunk.samples_uv[rows], chunk.times_s):
            while wanted and wanted[-1][0] <= window.end_s + STEP_S / 2:
                end_s, number = wanted.pop()
                if window.covariances is not None and window.end_s - end_s < STEP_S:
                    found[number].append(window.covariances)
    return found
