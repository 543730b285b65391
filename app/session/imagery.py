"""The imagery tasks, put together from their protocols, scene and decoder."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import SessionError
from app.protocols.imagery.bar import BarFollower
from app.protocols.imagery.cued import ImageryCalibration
from app.protocols.imagery.schedule import shuffled_cues
from app.protocols.imagery.training import Training
from app.session.check import Check, score
from app.session.run import Run, Task
from app.session.tasks import replay_task, stopped_early
from app.session.visit import Visit
from assets.translations import tr
from processing.imagery.live import decoder_for
from processing.imagery.rhythms.montage import over_motor_cortex
from processing.model_file import Model
from stimuli.imagery.commands import CLASSES
from stimuli.imagery.scene import ImageryScene

PARADIGM = "imagery"
_CHECK_TRIALS = 12
_LEAST_PER_CLASS, _TOP_UP_PER_CLASS = 6, 8


def calibrate(
    visit: Visit,
    rng: np.random.Generator,
    classes: Sequence[str] | None = None,
    top_up: Sequence[Path] = (),
    window_s: float | None = None,
) -> None:
    """Cued trials of `classes`, or of those in the settings, then training.

    A top-up is a few trials of the model's own classes, and keeps its window.
    """
    settings = visit.settings.imagery
    classes, per_class = classes or settings.classes, settings.trials_per_class
    if top_up:
        model = visit.model(PARADIGM)
        classes, per_class = _cued_classes(model), _TOP_UP_PER_CLASS
        window_s = model.settings["window_s"]
    if len(classes) < 2:
        raise SessionError(tr("Choose at least two things to imagine."))
    _require_motor_channel(visit)
    cues = shuffled_cues(classes, per_class * len(classes), _trial_s(visit, window_s), rng)
    protocol = ImageryCalibration(cues)

    def train(run: Run) -> None:
        counts = Counter(cue.label for cue in cues[: protocol.state.done])
        if min(counts[name] for name in classes) >= _LEAST_PER_CLASS:
            visit.calibrate([*top_up, run.path], settings.method, window_s=window_s)
        else:
            visit.notice = stopped_early(_LEAST_PER_CLASS * len(classes))

    task = Task("calibration", protocol, ImageryScene, about=_about(classes), calibrating=True)
    visit.start(task, train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    model = visit.model(PARADIGM)
    decoder_for(model, visit.signal_info())  # Refuses a model for other channels.
    classes, trial_s = _cued_classes(model), _trial_s(visit, model.settings["window_s"])
    protocol = ImageryCalibration(shuffled_cues(classes, _CHECK_TRIALS, trial_s, rng))
    task = Task("check", protocol, ImageryScene, about=_about(classes), calibrating=True)
    visit.start(task, partial(score, visit, then))


def practise(visit: Visit, rng: np.random.Generator) -> None:
    """Cued trials with the feedback bar."""
    model = visit.model(PARADIGM)
    classes, window_s = _cued_classes(model), model.settings["window_s"]
    count = visit.settings.imagery.training_trials
    cues = shuffled_cues(classes, count, _trial_s(visit, window_s), rng)
    scene, decoder = partial(ImageryScene, classes), partial(decoder_for, model)
    protocol = Training(cues, classes, window_s)
    visit.start(Task("training", protocol, scene, decoder, _about(classes)))


def follow(visit: Visit) -> None:
    """Let a replayed signal move the console's bar, from its first sample."""
    model = visit.model(PARADIGM)
    classes, window_s = model.settings["classes"], model.settings["window_s"]
    visit.start(
        replay_task(BarFollower(classes, window_s), partial(decoder_for, model), _about(classes))
    )


def _about(classes: Sequence[str]) -> dict[str, object]:
    return {"paradigm": PARADIGM, "classes": list(classes)}


def _trial_s(visit: Visit, window_s: float | None) -> float:
    """Long enough for the subject to react, and then to fill a window."""
    return max(visit.settings.imagery.trial_s, (window_s or 0.0) + 1.0)


def _cued_classes(model: Model) -> Sequence[str]:
    if foreign := sorted(set(model.settings["classes"]) - set(CLASSES)):
        raise SessionError(
            tr(
                "The model has classes that Evoke cannot cue: {names}. Calibrate again.",
                names=", ".join(foreign),
            )
        )
    return model.settings["classes"]


def _require_motor_channel(visit: Visit) -> None:
    if not any(map(over_motor_cortex, visit.signal_info().eeg_channels)):
        raise SessionError(
            tr(
                "The cap has no electrode over the motor cortex. Add C3, Cz and C4, or correct "
                "the names of the channels."
            )
        )
