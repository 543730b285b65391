"""The movement tasks, put together from their protocols, scene and decoder."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import SessionError
from app.protocols.movement import (
    MOVE_S,
    ClosedLoop,
    MovementCalibration,
    MovementFollower,
    shuffled_speeds,
)
from app.session import feedback
from app.session.check import Check, score
from app.session.run import Run, Task
from app.session.tasks import replay_task, stopped_early
from app.session.visit import Visit
from assets.translations import tr
from processing.imagery.classifier import METHOD
from processing.imagery.loop import MovementLoop
from processing.model_file import Model
from stimuli.movement.commands import SPEEDS
from stimuli.movement.scene import MovementScene

PARADIGM = "movement"
CALIBRATION_TRIALS, LOOP_TRIALS = 64, 40
_LEAST_TRIALS = 16
_CHECK_TRIALS, _TOP_UP_TRIALS = 16, 24


def calibrate(
    visit: Visit,
    rng: np.random.Generator,
    top_up: Sequence[Path] = (),
    trials: int = CALIBRATION_TRIALS,
) -> None:
    """Cued trials, then training."""
    protocol = MovementCalibration(shuffled_speeds(_TOP_UP_TRIALS if top_up else trials, rng))

    def train(run: Run) -> None:
        if protocol.state.done >= _LEAST_TRIALS:
            visit.calibrate([*top_up, run.path], METHOD)
        else:
            visit.notice = stopped_early(_LEAST_TRIALS)

    about = {"paradigm": PARADIGM}
    visit.start(Task("calibration", protocol, MovementScene, about=about, calibrating=True), train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    MovementLoop(_model(visit), None, None, visit.signal_info())  # Refuses other channels.
    protocol = MovementCalibration(shuffled_speeds(_CHECK_TRIALS, rng))
    task = Task("check", protocol, MovementScene, about={"paradigm": PARADIGM}, calibrating=True)
    visit.start(task, partial(score, visit, then))


def use(
    visit: Visit,
    rng: np.random.Generator,
    trials: int = LOOP_TRIALS,
    strategy: str | None = "all",
    *,
    detect: bool = True,
) -> None:
    """Decode, show, detect, accept or repeat, adapt. Without a detector all is accepted."""
    detector = usable_detector(visit) if detect else None
    task = Task(
        "movement",
        ClosedLoop(shuffled_speeds(trials, rng)),
        MovementScene,
        partial(MovementLoop, _model(visit), detector, strategy),
        {"paradigm": PARADIGM, "strategy": strategy, "detector": detector is not None},
    )
    visit.start(task)


def usable_detector(visit: Visit) -> Model | None:
    stored = visit.models.get(feedback.PARADIGM)
    return stored.model if stored and stored.model.scores["better_than_chance"] else None


def follow(visit: Visit) -> None:
    """Decode the trials of a replayed signal, from its first sample."""
    decoder = partial(MovementLoop, visit.model(PARADIGM), None, None)
    visit.start(replay_task(MovementFollower(), decoder, {"paradigm": PARADIGM}))


def _model(visit: Visit) -> Model:
    model = visit.model(PARADIGM)
    classes, window_s = model.settings.get("classes", ()), model.settings.get("window_s", 0)
    if set(classes) != set(SPEEDS) or window_s > MOVE_S:
        raise SessionError(
            tr(
                "This task needs a model of slow and fast movements that last {seconds:g} s. "
                "Calibrate again.",
                seconds=MOVE_S,
            )
        )
    return model
