"""The predictions that a recording holds in its control markers."""

from dataclasses import replace

import numpy as np

from processing.fingers.features import STEP_S
from processing.fingers.live import Prediction, about, control_marker
from processing.fingers.offline import Traces, traces_of
from processing.fingers.targets import target_row
from processing.markers import in_time_order
from processing.model_file import Model
from processing.provenance import is_unseen
from processing.recording import Recording


def recorded_traces(recording: Recording) -> Traces | None:
    """Beside the target channels, of which `recording.about` has the names."""
    targets, ranges = recording.about.get("targets", ()), recording.about.get("ranges")
    if not ranges or not recording.times_s.size:
        return None
    controls = [(m.time_s, m.fields) for m in recording.markers if m.kind == "control"]
    controls = [own for own in controls if len(own[1]) == len(targets)]
    if not controls:
        return None
    times_s, (rest, fullest) = np.array([own for own, _ in controls]), np.transpose(ranges)
    predicted = (rest + (fullest - rest) * [list(own.values()) for _, own in controls]).T
    true = np.full(predicted.shape, np.nan)
    for place, name in enumerate(targets):
        if (row := target_row(name, recording.info)) is not None:
            true[place] = np.interp(
                times_s - STEP_S / 2, recording.times_s, recording.samples_uv[row]
            )
    return Traces(times_s - recording.times_s[0], predicted, true, ())


def with_predictions(recording: Recording, model: Model) -> Recording:
    """As if it had been decoded live, unless it was, or the model may have learned from it."""
    if "ranges" in recording.about or not is_unseen(recording, model):
        return recording
    traces = traces_of([recording], model)
    controls = [
        control_marker(model, Prediction(float(time_s), tuple(values), ()))
        for time_s, values in zip(
            traces.times_s + recording.times_s[0], traces.predicted.T, strict=True
        )
    ]
    others = [own for own in recording.markers if own.kind != "control"]
    return replace(
        recording,
        markers=in_time_order([*others, *controls]),
        about={**recording.about, **about(model)},
        warnings=(*recording.warnings, *traces.warnings),
    )
