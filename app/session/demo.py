"""Whole sessions with the simulated subject, scripted as an operator would run them."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from app.errors import SessionError
from app.session.models import StoredModel
from app.session.visit import Visit
from assets.translations import tr
from hardware.clock import VirtualClock

Script = Generator[str | tuple[str, Callable[[], bool]], None, dict[str, Any]]
"""Starts one step at a time and yields its name; it is resumed when the visit is idle again.

With the name may come a condition, on which a task that has no end of its own is stopped.
"""

_STEP_S = 0.05


@dataclass(frozen=True)
class DemoOptions:
    text: str = "HELLO"
    sentence: str = "i would like some water"
    seed: int = 0
    strength: float = 1.0


def report(visit: Visit, stored: StoredModel) -> Script:
    """The last step of every demo, and the keys that all of their results have."""
    visit.write_report(stored.model)
    yield "report"
    return {
        "simulated": True,
        "auc": stored.model.scores.get("auc"),
        "warnings": list(stored.model.warnings),
        "calibration": str(visit.recordings[0]),
        "recording": str(visit.recordings[-1]),
        "model": str(stored.path),
        "report": str(visit.report),
    }


def script_of(name: str) -> Callable[[Visit, DemoOptions], Script]:
    """The demo of the activity with this name."""
    return import_module(f"app.session.demos.{name}").script


class Autopilot:
    """Moves a script on whenever the visit is idle."""

    def __init__(self, visit: Visit, script: Script, on_step: Callable[[str], None]) -> None:
        self._visit = visit
        self._script = script
        self._on_step = on_step
        self._enough: Callable[[], bool] = bool
        self.result: dict[str, Any] | None = None

    def poll(self) -> None:
        if self._visit.running and self._enough():
            self._visit.stop()
        if self._visit.busy or self.result is not None:
            return
        if (notice := self._visit.notice) and notice.level == "problem":
            raise SessionError(notice.text)
        try:
            step = next(self._script)
            name, self._enough = (step, bool) if isinstance(step, str) else step
            self._on_step(name)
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
