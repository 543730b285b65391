"""Whole sessions with the simulated subject, scripted as an operator would run them."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.errors import SessionError
from app.protocols.game import Flight
from app.protocols.writing import Writing, symbols_of
from app.session import game, speller
from app.session.visit import Visit
from assets.translations import tr
from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from stimuli.spaceship.commands import View

Script = Generator[str, None, dict[str, Any]]
"""Starts one step at a time and yields its name; it is resumed when the visit is idle again."""

_STEP_S = 0.05
_LONGEST_GAME_S = 15 * 60.0


@dataclass(frozen=True)
class DemoOptions:
    text: str = "HELLO WORLD"
    seed: int = 0
    strength: float = 1.0


def speller_demo(visit: Visit, options: DemoOptions) -> Script:
    symbols_of(options.text)
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed)
    # Nobody is there to undo a wrong letter, so wait until surer than usual.
    visit.settings = visit.settings.changed("speller.threshold", 0.999)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    speller.calibrate(visit, rng)
    yield "calibrate"
    speller.spell(visit, options.text, rng)
    yield "use"
    writing = visit.state(Writing) or Writing()
    text, seconds, rate = "".join(writing.symbols), writing.elapsed_s, writing.correct_per_minute
    summary = tr(
        "The simulated subject wrote {text} in {seconds:.0f} s: "
        "{rate:.1f} correct symbols a minute (simulated).",
        text=text,
        seconds=seconds,
        rate=rate,
    )
    figures = {"text": text, "seconds": seconds, "symbols_per_minute": rate, "summary": summary}
    return (yield from _report(visit, speller.PARADIGM)) | figures


def game_demo(visit: Visit, options: DemoOptions) -> Script:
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
    return (yield from _report(visit, game.PARADIGM)) | figures


def _report(visit: Visit, paradigm: str) -> Script:
    visit.write_report(visit.model(paradigm))
    yield "report"
    stored = visit.models[paradigm]
    return {
        "simulated": True,
        "auc": stored.model.scores["auc"],
        "warnings": list(stored.model.warnings),
        "calibration": str(visit.recordings[0]),
        "recording": str(visit.recordings[-1]),
        "model": str(stored.path),
        "report": str(visit.report),
    }


DEMOS: dict[str, tuple[str, Callable[[Visit, DemoOptions], Script]]] = {
    "speller": (speller.PARADIGM, speller_demo),
    "game": (game.PARADIGM, game_demo),
}
"""Each demo's paradigm and script."""


class Autopilot:
    """Moves a script on whenever the visit is idle."""

    def __init__(self, visit: Visit, script: Script, on_step: Callable[[str], None]) -> None:
        self._visit = visit
        self._script = script
        self._on_step = on_step
        self.result: dict[str, Any] | None = None

    def poll(self) -> None:
        if self._visit.busy or self.result is not None:
            return
        if (notice := self._visit.notice) and notice.level == "problem":
            raise SessionError(notice.text)
        try:
            self._on_step(next(self._script))
        except StopIteration as end:
            self.result = end.value


def run_until(visit: Visit, reached: Callable[[], object], limit_s: float = 24 * 3600) -> None:
    """Run a visit on a virtual rig, as fast as the computer allows."""
    clock = visit.rig.clock
    assert isinstance(clock, VirtualClock)
    end_s = clock() + limit_s
    while not reached():
        if clock() > end_s:
            raise SessionError(tr("The session did not come to an end in the time allowed."))
        clock.advance(_STEP_S)
        visit.poll()
