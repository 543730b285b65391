"""Calibrates on a simulated ECoG grid and glove, then moves the decoded hand."""

import numpy as np

from app.protocols.fingers.following import HandState
from app.session import fingers
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.ecog import GLOVE, SimulatedEcog


def script(visit: Visit, options: DemoOptions) -> Script:
    rng = np.random.default_rng(options.seed)
    visit.connect(lambda: SimulatedEcog(options.strength, options.seed, visit.rig.clock))
    yield "connect"
    fingers.calibrate(visit, rng, GLOVE)
    yield "calibrate"
    fingers.use(visit, rng)
    yield "use"
    state, stored = visit.state(HandState), visit.models[fingers.PARADIGM]
    assert state and visit.run
    figures = {
        "correlation": 0.0,
        **visit.run.task.protocol.figures(),
        "hits": state.hits,
        "trials": state.trials,
    }
    summary = tr(
        "The decoded hand followed the glove with a mean correlation of {correlation:.2f}, and "
        "moved the cued finger most in {hits} of {trials} trials (simulated ECoG).",
        **figures,
    )
    calibrated = {"calibration_correlation": stored.model.scores["correlation"]}
    return (yield from report(visit, stored)) | figures | calibrated | {"summary": summary}
