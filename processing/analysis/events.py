"""The cued events of a recording, and the class of each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.markers import TRIAL_ABORT, Marker
from processing.p300.trials import labelled_trials
from processing.recording import Recording

FLASHES = "flash"
TARGET, OTHER = "target", "other"
SUSTAINED = ("ssvep", "imagery")
KINDS = (FLASHES, *SUSTAINED, "feedback")
RESPONSE_S = 0.8
USUAL_TRIAL_S = 4.0
LONGEST_TRIAL_S = 10.0


@dataclass(frozen=True)
class Event:
    """Validation keeps together the events of one `trial`."""

    onset_s: float
    label: str
    trial: int
    duration_s: float = 0.0


def events_of(markers: Sequence[Marker], kind: str) -> list[Event]:
    if kind == FLASHES:
        return [
            Event(float(onset_s), TARGET if wanted else OTHER, number)
            for number, trial in enumerate(labelled_trials(markers, RESPONSE_S))
            for onset_s, wanted in zip(trial.times_s, trial.labels, strict=True)
        ]
    aborts_s = [marker.time_s for marker in markers if marker.text == TRIAL_ABORT]
    return [
        Event(marker.time_s, marker.value.strip(), number, marker.duration_s)
        for number, marker in enumerate(markers)
        if marker.kind == kind
        and marker.value.strip()
        and marker.text != "feedback/shown"
        and not any(0 <= at_s - marker.time_s < marker.duration_s for at_s in aborts_s)
    ]


def cued_kind(recordings: Sequence[Recording]) -> str | None:
    """The first of `KINDS` that has two classes or more."""
    for kind in KINDS:
        if len({event.label for own in recordings for event in events_of(own.markers, kind)}) > 1:
            return kind
    return None


def require_cued_kind(recordings: Sequence[Recording]) -> str:
    if kind := cued_kind(recordings):
        return kind
    raise DataError(
        tr(
            "This analysis compares two classes or more, and the recording has no such cues. "
            "Choose a calibration, or rename its markers, as in --marker 2=stimulus/target "
            "--marker 1=stimulus/other."
        )
    )


def require_flashes(recordings: Sequence[Recording]) -> None:
    if cued_kind(recordings) != FLASHES:
        raise DataError(
            tr(
                "This analysis needs target and other flashes, and the recording has none. "
                "Choose a calibration of the speller, or an oddball recording."
            )
        )


def response_s(recordings: Sequence[Recording], kind: str) -> float:
    """How long after an event's onset its response is looked for."""
    if kind not in SUSTAINED:
        return RESPONSE_S
    durations_s = [event.duration_s for own in recordings for event in events_of(own.markers, kind)]
    return float(np.clip(np.median(durations_s) or USUAL_TRIAL_S, RESPONSE_S, LONGEST_TRIAL_S))
