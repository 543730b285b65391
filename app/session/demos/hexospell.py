"""Calibrates on hand, feet and rest, then copies a word by Hex-o-Spell."""

import numpy as np

from app.protocols.hexospell.state import HexWriting
from app.protocols.writing import symbols_of
from app.session import hexospell, imagery
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.caps import wearing
from hardware.sources.simulator.subject import Subject


def script(visit: Visit, options: DemoOptions) -> Script:
    symbols_of(options.text)  # Refuses now, rather than after the calibration.
    subject = Subject(strength=options.strength, seed=options.seed)
    visit.connect(lambda: wearing("motor", subject, visit.rig.clock))
    yield "connect"
    hexospell.calibrate(visit, np.random.default_rng(options.seed))
    yield "calibrate"
    protocol = hexospell.copy(visit, options.text).protocol
    yield "use"
    state = visit.state(HexWriting) or HexWriting()
    told = {"text": "".join(state.symbols), "seconds": state.elapsed_s}
    if state.symbols == state.goal:
        summary = tr(
            "The simulated subject wrote {text} in {seconds:.0f} s: "
            "{rate:.1f} correct symbols a minute (simulated).",
            rate=state.correct_per_minute,
            **told,
        )
    else:
        summary = tr(
            "The simulated subject did not finish {goal} in {seconds:.0f} s. "
            "Its text is “{text}” (simulated).",
            goal="".join(state.goal),
            **told,
        )
    counts = {"selections": state.selections, "right": state.right, "summary": summary}
    found = yield from report(visit, visit.models[imagery.PARADIGM])
    return found | told | protocol.figures() | counts
