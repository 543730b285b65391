"""The finger tasks, put together from their protocols, scene and decoder."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np

from app.errors import SessionError
from app.notice import Notice
from app.protocols.fingers.cueing import Cueing
from app.protocols.fingers.following import Following, Moving
from app.protocols.fingers.hand import named_finger, shuffled_cues
from app.session.check import Check
from app.session.run import Run, Task
from app.session.tasks import replay_task, stopped_early
from app.session.visit import Visit
from app.session.worker import Progress
from assets.translations import tr
from hardware.formats.reading import read_recording
from processing.fingers import offline
from processing.fingers.calibration import LEAST_CORRELATION, LEAST_S, METHOD
from processing.fingers.live import PARADIGM, Regression, about, targets_of
from processing.fingers.targets import target_rows
from processing.model_file import Model
from processing.paradigms import Options
from processing.recording import SignalInfo
from stimuli.fingers.scene import HandScene

_CHECK_TRIALS, _TOP_UP_TRIALS = 15, 20
_AS_GOOD, _SALVAGEABLE = 0.85, 0.5
"""Shares of the correlation at calibration."""


@dataclass(frozen=True)
class CorrelationCheck(Check):
    """A check whose two scores are mean correlations."""

    @property
    def advice(self) -> Literal["keep", "top up", "recalibrate"]:
        if self.fresh_auc < max(_SALVAGEABLE * self.stored_auc, LEAST_CORRELATION):
            return "recalibrate"
        return "keep" if self.fresh_auc >= _AS_GOOD * self.stored_auc else "top up"

    @property
    def figures(self) -> str:
        return tr(
            "Correlation today {fresh:.2f}, at calibration {stored:.2f}.",
            fresh=self.fresh_auc,
            stored=self.stored_auc,
        )


def likely_targets(visit: Visit, info: SignalInfo) -> tuple[str, ...]:
    """The operator's choice, as far as this signal has it; or else those named after fingers."""
    chosen = {name.casefold() for name in visit.settings.fingers.targets}
    found = tuple(name for name in info.channels if name.casefold() in chosen)
    return found or tuple(filter(named_finger, info.channels))


def calibrate(
    visit: Visit, rng: np.random.Generator, targets: Sequence[str], top_up: Sequence[Path] = ()
) -> None:
    """Cued flexions, then training. A top-up keeps the model's targets."""
    settings, info = visit.settings.fingers, visit.signal_info()
    targets = (
        _model_targets(visit)
        if top_up
        else [info.channels[row] for row in target_rows(targets, info)]
    )
    if not targets:
        raise SessionError(tr("Tick the channels that measure the movement, such as a glove's."))
    if set(info.eeg_channels) <= set(targets):
        raise SessionError(tr("No channel is left to predict from. Tick only the movement's."))
    count = _TOP_UP_TRIALS if top_up else settings.calibration_trials
    protocol = Cueing(shuffled_cues(targets, count, rng), settings)

    def train(run: Run) -> None:
        if protocol.finished or protocol.done * settings.trial_s >= LEAST_S:
            visit.calibrate([*top_up, run.path], METHOD, targets=targets)
        else:
            visit.notice = stopped_early(math.ceil(LEAST_S / settings.trial_s))

    visit.start(_cued("calibration", protocol, targets), train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    model, targets = visit.model(PARADIGM), _model_targets(visit)
    protocol = Cueing(shuffled_cues(targets, _CHECK_TRIALS, rng), visit.settings.fingers)

    def score(run: Run) -> None:
        def scored(fresh: float) -> None:
            then(CorrelationCheck(run.path, fresh, model.scores["correlation"]))
            visit.log(run, {"correlation": fresh})

        if protocol.finished:
            visit.in_worker(tr("Scoring the model…"), partial(_score, run.path, model), scored)
        else:
            visit.notice = Notice("info", tr("The check was stopped too early to tell."))

    visit.start(_cued("check", protocol, targets), score)


def use(visit: Visit, rng: np.random.Generator) -> None:
    """Cued flexions beside the decoded hand. It needs no glove."""
    model, settings = visit.model(PARADIGM), visit.settings.fingers
    protocol = Moving(model, shuffled_cues(targets_of(model), settings.trials, rng), settings)
    scene = partial(HandScene, decoding=True)
    visit.start(Task("fingers", protocol, scene, partial(Regression, model), about(model)))


def follow(visit: Visit) -> None:
    """Decode a replayed signal, from its first sample."""
    model = visit.model(PARADIGM)
    decoder = partial(Regression, model)
    visit.start(replay_task(Following(model), decoder, about(model)))


def cue_count(visit: Visit) -> tuple[int, int]:
    """How many of the last task's cues are done, of how many."""
    protocol = visit.run.task.protocol if visit.run else None
    cueing = protocol.cueing if isinstance(protocol, Moving) else protocol
    return (cueing.done, cueing.total) if isinstance(cueing, Cueing) else (0, 0)


def _model_targets(visit: Visit) -> tuple[str, ...]:
    """Refuses now a signal that could not be scored afterwards."""
    model, info = visit.model(PARADIGM), visit.signal_info()
    Regression(model, info)
    target_rows(targets_of(model), info)
    return targets_of(model)


def _cued(name: str, protocol: Cueing, targets: Sequence[str]) -> Task:
    noted = {"paradigm": PARADIGM, "targets": list(targets)}
    return Task(name, protocol, HandScene, about=noted, calibrating=True)


def _score(path: Path, model: Model, progress: Progress) -> float:
    return float(offline.evaluate([read_recording(path)], model, Options()).data["correlation"])
