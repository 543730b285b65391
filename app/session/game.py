"""The spaceship's tasks, put together from its protocols, scenes and decoder."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import SessionError
from app.protocols.flicker import FlickerCalibration, TrialPlan
from app.protocols.game import Game
from app.session.check import Check, score
from app.session.run import Run, Task
from app.session.tasks import stopped_early
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.model_file import Model
from processing.ssvep.decoder import SsvepDecoder
from stimuli.flicker.commands import Flicker
from stimuli.flicker.scene import TargetsScene
from stimuli.spaceship.commands import CONTROLS, Rules
from stimuli.spaceship.scene import SpaceshipScene

PARADIGM = "ssvep"
_PRACTICE_TARGETS = 2
_LEAST_TRIALS = 8
_CHECK_ROUNDS, _TOP_UP_ROUNDS = 2, 3


def calibrate(visit: Visit, rng: np.random.Generator, top_up: Sequence[Path] = ()) -> None:
    """Cued trials, then training. A top-up is a few rounds at the model's own frequencies."""
    from processing.ssvep.readiness import CalibrationMonitor

    settings, monitor = visit.settings.game, None
    flicker = _flicker(visit, visit.model(PARADIGM)) if top_up else settings.flicker
    if top_up:
        plan = TrialPlan.short(flicker, rng, _TOP_UP_ROUNDS)
    elif settings.short_calibration:
        plan = TrialPlan.short(flicker, rng)
        monitor = partial(CalibrationMonitor, method=settings.method)
    else:
        plan = TrialPlan.published(flicker, rng)
    protocol = FlickerCalibration(plan)

    def train(run: Run) -> None:
        if protocol.state.done >= _LEAST_TRIALS:
            visit.calibrate([*top_up, run.path], settings.method)
        else:
            visit.notice = stopped_early(_LEAST_TRIALS)

    scene, about = partial(TargetsScene, flicker), _about(visit, flicker)
    visit.start(Task("calibration", protocol, scene, monitor, about, calibrating=True), train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    model = visit.model(PARADIGM)
    SsvepDecoder(model, visit.signal_info())  # Refuses a model for other channels.
    flicker = _flicker(visit, model)
    protocol = FlickerCalibration(TrialPlan.short(flicker, rng, _CHECK_ROUNDS))
    scene, about = partial(TargetsScene, flicker), _about(visit, flicker)
    task = Task("check", protocol, scene, about=about, calibrating=True)
    visit.start(task, partial(score, visit, then))


def play(
    visit: Visit,
    rng: np.random.Generator,
    *,
    practice: bool = False,
    limit_s: float = np.inf,
    then: Callable[[Run], None] = lambda run: None,
) -> None:
    """Fly by gaze, with the model if there is one and without calibration if not."""
    model = model_in_use(visit)
    flicker, rules = _flicker(visit, model), _rules(visit, rng)
    if practice:
        rules = replace(
            rules, targets=_PRACTICE_TARGETS, target_size_deg=1.5 * rules.target_size_deg
        )
    task = Task(
        "practice" if practice else "game",
        Game(rules, flicker.frequencies_hz, warn=True, limit_s=limit_s),
        partial(SpaceshipScene, flicker, rules),
        partial(SsvepDecoder, model),
        {**_about(visit, flicker), "calibrated": PARADIGM in visit.models},
    )
    visit.start(task, then)


def play_by_keyboard(
    visit: Visit, rng: np.random.Generator, then: Callable[[Run], None] = lambda run: None
) -> None:
    """It needs no amplifier: without one, a simulated signal carries the game's markers."""
    rules = _rules(visit, rng)
    scene = partial(SpaceshipScene, None, rules)
    task = Task("keyboard", Game(rules), scene, about={"paradigm": PARADIGM})
    if visit.acquisition:
        visit.start(task, then)
        return

    def ended(run: Run) -> None:
        visit.disconnect()
        then(run)

    stand_in = partial(SimulatedSource, Subject(strength=0.0), visit.rig.clock)
    visit.connect(stand_in, partial(visit.start, task, ended))


def follow(visit: Visit, frequencies_hz: Sequence[float], rng: np.random.Generator) -> None:
    """Let a replayed signal fly the ship, from its first sample. Nothing flickers."""
    model, rules = model_in_use(visit, frequencies_hz), _rules(visit, rng)
    flicker = _flicker(visit, model)
    task = Task(
        "replay",
        Game(rules, flicker.frequencies_hz),
        partial(SpaceshipScene, None, rules),
        partial(SsvepDecoder, model),
        _about(visit, flicker),
        since_s=-np.inf,
        for_subject=False,
    )
    visit.start(task)


def model_in_use(visit: Visit, frequencies_hz: Sequence[float] = ()) -> Model:
    """The calibrated model, or else one for these frequencies, or for those of the settings."""
    if PARADIGM in visit.models:
        return visit.model(PARADIGM)
    from processing.ssvep.calibration import uncalibrated_model

    chosen_hz = frequencies_hz or visit.settings.game.flicker.frequencies_hz
    return uncalibrated_model(chosen_hz, visit.signal_info())


def _flicker(visit: Visit, model: Model) -> Flicker:
    """The model's frequencies: on the controls that the settings give them, or else rising."""
    chosen, own = visit.settings.game.flicker, sorted(model.settings["frequencies_hz"])
    if len(own) != len(CONTROLS):
        raise SessionError(
            tr(
                "The game needs three frequencies, and the model has {count}. Calibrate again.",
                count=len(own),
            )
        )
    same = np.allclose(own, sorted(chosen.frequencies_hz))
    return chosen if same else replace(chosen, frequencies_hz=tuple(own))


def _rules(visit: Visit, rng: np.random.Generator) -> Rules:
    settings = visit.settings.game
    return Rules(
        turn_deg_per_s=settings.turn_deg_per_s,
        target_size_deg=settings.target_size_deg,
        sound=settings.sound,
        seed=int(rng.integers(2**31)),
    )


def _about(visit: Visit, flicker: Flicker) -> dict[str, object]:
    return {
        "paradigm": PARADIGM,
        "frequencies_hz": list(flicker.frequencies_hz),
        "settings": asdict(visit.settings.game),
    }
