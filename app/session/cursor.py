"""The cursor's tasks, put together from their protocols, scene and decoder."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np

from app.protocols.cursor.schedule import shuffled_targets
from app.protocols.cursor.tasks import CursorFollower, CursorGame, Screening
from app.session.check import Check, score
from app.session.history import Entry
from app.session.run import Run, Task
from app.session.tasks import replay_task, stopped_early
from app.session.visit import Visit
from processing.cursor.decoder import CursorDecoder
from processing.cursor.screening import LEAST_TRIALS
from processing.cursor.stored import PARADIGM, band_of, uncalibrated_model
from processing.model_file import Model
from stimuli.cursor.scene import CursorScene

SCREENING_TRIALS = 20
_CHECK_TRIALS, _TOP_UP_TRIALS = 8, 12


def calibrate(visit: Visit, rng: np.random.Generator, top_up: Sequence[Path] = ()) -> None:
    """The screening, then the choice of an electrode and a band."""
    protocol = Screening(shuffled_targets(_TOP_UP_TRIALS if top_up else SCREENING_TRIALS, 2, rng))

    def choose(run: Run) -> None:
        if protocol.state.done >= 2 * LEAST_TRIALS:
            visit.calibrate([*top_up, run.path], "default")
        else:
            visit.notice = stopped_early(2 * LEAST_TRIALS)

    about = _about(uncalibrated_model(visit.signal_info()))
    visit.start(Task("calibration", protocol, CursorScene, about=about, calibrating=True), choose)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    model = visit.model(PARADIGM)
    CursorDecoder(model, visit.signal_info())  # Refuses a model for other channels.
    protocol = Screening(shuffled_targets(_CHECK_TRIALS, 2, rng))
    task = Task("check", protocol, CursorScene, about=_about(model), calibrating=True)
    visit.start(task, partial(score, visit, then))


def play(visit: Visit, rng: np.random.Generator) -> None:
    """With the screening's electrode and band if there was one, and without calibration if not."""
    model, settings = model_in_use(visit), visit.settings.cursor
    order = shuffled_targets(settings.balls, settings.targets, rng)
    task = Task(
        "cursor",
        CursorGame(order, settings.targets, settings.flight_s),
        CursorScene,
        partial(CursorDecoder, model),
        {**_about(model), "settings": asdict(settings), "calibrated": PARADIGM in visit.models},
    )
    visit.start(task)


def follow(visit: Visit) -> None:
    """Fly the balls of a replayed signal again, from its first sample."""
    model = model_in_use(visit)
    decoder = partial(CursorDecoder, model)
    visit.start(replay_task(CursorFollower(), decoder, _about(model)))


def model_in_use(visit: Visit) -> Model:
    if PARADIGM in visit.models:
        return visit.model(PARADIGM)
    return uncalibrated_model(visit.signal_info())


def sessions(visit: Visit) -> list[Entry]:
    """The person's games, oldest first. Their figures have `accuracy` and `chance`."""
    history = visit.profile.history if visit.profile else []
    return [
        own for own in history if own.task == "cursor" and {"accuracy", "chance"} <= {*own.figures}
    ]


def _about(model: Model) -> dict[str, object]:
    return {"paradigm": PARADIGM, "laplacian": [*model.channels], "band_hz": [*band_of(model)]}
