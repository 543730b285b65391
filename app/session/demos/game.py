"""Calibrates the flicker, then plays a game."""

import numpy as np

from app.protocols.game import Flight
from app.session import game
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from stimuli.spaceship.commands import View

_LONGEST_GAME_S = 15 * 60.0


def script(visit: Visit, options: DemoOptions) -> Script:
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed, channels=REAR_CHANNELS)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    game.calibrate(visit, rng)
    yield "calibrate"
    game.play(visit, rng, limit_s=_LONGEST_GAME_S)
    yield "use"
    view = (visit.state(Flight) or Flight()).view or View()
    summary = tr(
        "The simulated subject hit {hits} targets in {seconds:.0f} s (simulated).",
        hits=view.hits,
        seconds=view.elapsed_s,
    )
    figures = {"hits": view.hits, "seconds": view.elapsed_s, "summary": summary}
    return (yield from report(visit, visit.models[game.PARADIGM])) | figures
