"""Calibrates on the hands and the feet, then trains with the feedback bar."""

import numpy as np

from app.protocols.imagery.bar import Practice
from app.session import imagery
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.motor import SENSORIMOTOR_CHANNELS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject

_CLASSES = ("left", "right", "feet")


def script(visit: Visit, options: DemoOptions) -> Script:
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed, channels=SENSORIMOTOR_CHANNELS)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    imagery.calibrate(visit, rng, _CLASSES)
    yield "calibrate"
    imagery.practise(visit, rng)
    yield "use"
    state = visit.state(Practice) or Practice()
    counts = {"hits": state.hits, "trials": len(state.attempts), "chance": 1 / len(_CLASSES)}
    summary = tr(
        "{hits} of {trials} imagined movements were read correctly; chance is {chance:.0%} "
        "(simulated).",
        **counts,
    )
    assert visit.run
    figures = counts | visit.run.task.protocol.figures() | {"summary": summary}
    return (yield from report(visit, visit.models[imagery.PARADIGM])) | figures
