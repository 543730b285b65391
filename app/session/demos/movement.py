"""Calibrates on movements and on errors, then runs the closed loop."""

from dataclasses import asdict, replace

import numpy as np

from app.protocols.movement import LoopState
from app.session import feedback, movement
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.movement import MOTOR_CHANNELS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject


def script(visit: Visit, options: DemoOptions) -> Script:
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed, channels=MOTOR_CHANNELS)
    # So that a short run has some errors, and catches them.
    subject = replace(subject, movement_strength=0.85, error_strength=1.6)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    movement.calibrate(visit, rng)
    yield "calibrate"
    feedback.calibrate(visit, rng)
    yield "calibrate"
    movement.use(visit, rng)
    yield "use"
    state = visit.state(LoopState) or LoopState()
    summary = tr(
        "Of {shown} movements, {wrong} were read wrongly. The loop accepted {accepted}, "
        "of which {accepted_wrong} were wrong (simulated).",
        **asdict(state.tally),
    )
    rates = {name: getattr(state.tally, name) for name in ("e", "c", "f", "p_err", "p_repeat")}
    figures = asdict(state.tally) | rates | {"learned": state.learned, "summary": summary}
    return (yield from report(visit, visit.models[movement.PARADIGM])) | figures
