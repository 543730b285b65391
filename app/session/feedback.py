"""The error detector: its calibration, and its place beside another decoder."""

from collections.abc import Callable
from functools import partial

import numpy as np

from app.protocols.feedback import FeedbackCalibration
from app.session.run import Task
from app.session.visit import Visit
from processing.decoding import Decoder, Together
from processing.model_file import Model
from processing.recording import SignalInfo
from stimuli.matrix.scene import MatrixScene

PARADIGM = "errp"
TRIALS = 100

Build = Callable[[SignalInfo], Decoder]


def calibrate(visit: Visit, rng: np.random.Generator) -> None:
    scene, about = partial(MatrixScene, visit.settings.matrix), {"paradigm": PARADIGM}
    task = Task(
        "calibration", FeedbackCalibration(TRIALS, rng), scene, about=about, calibrating=True
    )
    visit.start(task, lambda run: visit.calibrate([run.path], "default"))


def speller_detector(visit: Visit) -> Model | None:
    """The detector that the speller is to obey, if any."""
    stored = visit.models.get(PARADIGM)
    usable = stored and stored.model.scores["better_than_chance"]
    return stored.model if stored and usable and visit.settings.speller.catch_errors else None


def reprieve(detector: Model | None) -> float | None:
    """How much less likely a result is to be right once the detector has objected."""
    if detector is None:
        return None
    return min(1.0, max(1 - detector.scores["c"], 0.01) / max(detector.scores["f"], 0.01))


def watched(build: Build, detector: Model | None) -> Build:
    return build if detector is None else partial(_beside_detector, build, detector)


def _beside_detector(build: Build, detector: Model, info: SignalInfo) -> Decoder:
    from processing.errp.detector import ErrorDetector

    return Together([ErrorDetector(detector, info), build(info)])
