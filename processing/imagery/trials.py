"""The cued trials of a recording, and their epochs."""

from collections.abc import Sequence

import numpy as np

from processing.channels import channel_rows
from processing.imagery.classifier import epoching_for
from processing.markers import TRIAL_ABORT, TRIAL_END, Marker
from processing.p300.epochs import EpochStream
from processing.recording import Recording


def cues(markers: Sequence[Marker]) -> list[Marker]:
    """The `imagery/` markers of the trials that were not interrupted."""
    found: list[Marker] = []
    under_way = False
    for marker in markers:
        if marker.kind == "imagery" and marker.value:
            found.append(marker)
            under_way = True
        elif marker.text in (TRIAL_END, TRIAL_ABORT):
            if under_way and marker.text == TRIAL_ABORT:
                found.pop()
            under_way = False
    return found


def cued_epochs(
    recording: Recording, channels: Sequence[str], window_s: float
) -> list[tuple[str, np.ndarray]]:
    """The class and the (channels, bins) epoch of each trial that misses no samples."""
    stream = EpochStream(epoching_for(window_s), len(channels), recording.info.rate_hz)
    stream.append(recording.samples_uv[channel_rows(channels, recording.info)], recording.times_s)
    cut = ((cue.value, stream.cut(cue.time_s)) for cue in cues(recording.markers))
    return [(name, epoch_uv) for name, epoch_uv in cut if epoch_uv is not None]
