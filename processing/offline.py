"""Calibrating, decoding and evaluating recordings, whatever their paradigm.

Each takes one recording, or several as one session. Its keywords are the fields of `Options`.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.model_file import Model
from processing.paradigms import (
    MARKER_KINDS,
    Findings,
    Options,
    marked_paradigm,
    paradigm_named,
    paradigm_of,
)
from processing.provenance import STEPS, is_unseen
from processing.recording import Recording

Recordings = Recording | Iterable[Recording]


def calibrate(recordings: Recordings, **options: Any) -> Model:
    """Train and cross-validate. The markers tell the paradigm, unless there are `targets`."""
    session, chosen = listed(recordings), Options(**options)
    return paradigm_of(session, chosen.targets).calibrate(session, chosen)


def decode(recordings: Recordings, model: Model, **options: Any) -> Findings:
    """What a live session would have concluded, blind to the answers."""
    return paradigm_named(model.paradigm).decode(listed(recordings), model, Options(**options))


def evaluate(recordings: Recordings, model: Model, **options: Any) -> Findings:
    """Decode, then compare with the answers. Warns of a recording that trained the model."""
    session = listed(recordings)
    if problem := other_paradigm(session, model):
        raise DataError(problem)
    found = paradigm_named(model.paradigm).evaluate(session, model, Options(**options))
    flattery = [
        tr(
            "The model learned from recording {number}, so this score is too good. "
            "Score a new recording, or cross-validate without a model.",
            number=number,
        )
        for number, recording in enumerate(session, 1)
        if _is_known(recording, model)
    ]
    warnings = [*found.data.get("warnings", ()), *flattery]
    return Findings({**found.data, "warnings": warnings}, "\n".join([*flattery, found.text]))


def other_paradigm(recordings: Sequence[Recording], model: Model) -> str:
    """In words, if the markers are all of another paradigm than the model's; otherwise empty."""
    kinds = {marker.kind for recording in recordings for marker in recording.markers}
    marked, own_kinds = marked_paradigm(recordings), MARKER_KINDS.get(model.paradigm)
    # A regression is scored on channels, whatever the markers.
    if not marked or not own_kinds or kinds & own_kinds or model.paradigm == "fingers":
        return ""
    return tr(
        "The model is for {paradigm}, but the markers are those of {marked}. "
        "Choose a model that was calibrated on the same task.",
        paradigm=model.paradigm,
        marked=marked,
    )


def listed(recordings: Recordings) -> list[Recording]:
    found = list(recordings) if isinstance(recordings, Iterable) else [recordings]
    if not found or not all(isinstance(own, Recording) for own in found):
        raise DataError(tr("Give a recording or a list of them. Open files with read_recording."))
    return found


def _is_known(recording: Recording, model: Model) -> bool:
    can_tell = (
        len(model.arrays.get("training_excerpts", ()))
        and recording.times_s.size > STEPS
        and np.isclose(recording.info.rate_hz, model.rate_hz, rtol=0.01)
    )
    try:
        return bool(can_tell) and not is_unseen(recording, model)
    except DataError:  # The channel of the excerpts is absent.
        return False
