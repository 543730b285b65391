"""The cued trials of a recording, and their epochs."""

from collections.abc import Sequence

import numpy as np

from processing.channels import channel_rows
from processing.imagery.classifier import epoching_for
from processing.markers import TRIAL_ABORT, TRIAL_END, Marker
from processing.p300.trials import cut_epochs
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
    cued, rows = cues(recording.markers), channel_rows(channels, recording.info)
    onsets_s = np.array([cue.time_s for cue in cued])
    cut = zip(cued, cut_epochs(recording, rows, epoching_for(window_s), onsets_s), strict=True)
    return [(cue.value, epoch_uv) for cue, epoch_uv in cut if epoch_uv is not None]
