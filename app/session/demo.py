"""Whole sessions with the simulated subject, scripted as an operator would run them."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.errors import SessionError
from app.protocols.speller import Spelling
from app.protocols.writing import symbols_of
from app.session import speller
from app.session.visit import Visit
from assets.translations import tr
from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject

Script = Generator[str, None, dict[str, Any]]
"""Starts one step at a time and yields its name; it is resumed when the visit is idle again."""

_STEP_S = 0.05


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
    assert visit.run and isinstance(visit.run.task.protocol, Spelling)
    writing, recording = visit.run.task.protocol.state, visit.run.path
    visit.write_report(speller.PARADIGM)
    yield "report"
    stored = visit.models[speller.PARADIGM]
    return {
        "simulated": True,
        "text": "".join(writing.symbols),
        "seconds": writing.elapsed_s,
        "symbols_per_minute": writing.correct_per_minute,
        "auc": stored.model.scores["auc"],
        "warnings": list(stored.model.warnings),
        "calibration": str(visit.recordings[0]),
        "recording": str(recording),
        "model": str(stored.path),
        "report": str(visit.report),
    }


DEMOS: dict[str, Callable[[Visit, DemoOptions], Script]] = {"speller": speller_demo}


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
