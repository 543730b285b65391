"""Screens for the best electrode and band, then plays one game."""

import numpy as np

from app.protocols.cursor.state import CursorState
from app.session import cursor
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.caps import wearing
from hardware.sources.simulator.subject import Subject
from processing.cursor.words import score_text


def script(visit: Visit, options: DemoOptions) -> Script:
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed)
    visit.connect(lambda: wearing("motor", subject, visit.rig.clock))
    yield "connect"
    cursor.calibrate(visit, rng)
    yield "calibrate"
    cursor.play(visit, rng)
    yield "use"
    score = (visit.state(CursorState) or CursorState()).score
    summary = tr("The simulated subject: {outcome}", outcome=score_text(score))
    played = visit.run.task.protocol.figures() if visit.run else {}
    figures = played | vars(score) | {"hit_rate": score.hit_rate, "summary": summary}
    return (yield from report(visit, visit.models[cursor.PARADIGM])) | figures
