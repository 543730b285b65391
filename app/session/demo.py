"""Whole sessions with the simulated subject, scripted as an operator would run them."""

from collections.abc import Callable, Generator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from app.errors import SessionError
from app.protocols.game import Flight
from app.protocols.movement import LoopState
from app.protocols.writing import Writing, symbols_of
from app.session import feedback, game, movement, speller
from app.session.models import StoredModel
from app.session.visit import Visit
from app.session.writing import play_writer, write
from assets.translations import tr
from hardware.clock import VirtualClock
from hardware.formats.reading import describe
from hardware.sources.simulator.movement import MOTOR_CHANNELS
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from processing.language.symbols import BACK, WORD
from stimuli.spaceship.commands import View

Script = Generator[str | tuple[str, Callable[[], bool]], None, dict[str, Any]]
"""Starts one step at a time and yields its name; it is resumed when the visit is idle again.

With the name may come a condition, on which a task that has no end of its own is stopped.
"""

_STEP_S = 0.05
_LONGEST_CHARACTER_S = 20.0
_LONGEST_GAME_S = 15 * 60.0


@dataclass(frozen=True)
class DemoOptions:
    text: str = "HELLO"
    sentence: str = "i would like some water"
    seed: int = 0
    strength: float = 1.0


def speller_demo(visit: Visit, options: DemoOptions) -> Script:
    symbols_of(options.text)
    symbols_of(options.sentence)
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
    writing, copied = visit.state(Writing) or Writing(), str(visit.recordings[-1])
    stored = visit.models[speller.PARADIGM]
    conversation = yield from _converse(visit, options.sentence, rng)
    text, seconds, rate = "".join(writing.symbols), writing.elapsed_s, writing.correct_per_minute
    summary = tr(
        "The simulated subject wrote {text} in {seconds:.0f} s: "
        "{rate:.1f} correct symbols a minute (simulated).",
        text=text,
        seconds=seconds,
        rate=rate,
    )
    figures = {"text": text, "seconds": seconds, "symbols_per_minute": rate, "recording": copied}
    figures["summary"] = f"{summary}\n{conversation.pop('summary')}"
    return (yield from _report(visit, stored)) | figures | conversation


def _converse(visit: Visit, sentence: str, rng: np.random.Generator) -> Script:
    """Free writing with suggestions, one staged slip to correct, and speech."""
    assert visit.simulator
    conversation, began_s = write(visit, rng), visit.rig.clock()
    protocol, limit_s = conversation.protocol, 60 + _LONGEST_CHARACTER_S * len(sentence)
    play_writer(visit.simulator, protocol, sentence, slip_at=3)
    yield "use", lambda: bool(conversation.speech) or visit.rig.clock() > began_s + limit_s
    spoken = conversation.speech[0].result() if conversation.speech else None
    keys = [own.value for own in describe(visit.recordings[-1]).markers if own.kind == "result"]
    found = {
        "sentence": protocol.draft.text.strip(),
        "sentence_seconds": protocol.state.elapsed_s,
        "suggestions": sum(key.startswith(WORD) for key in keys),
        "corrections": keys.count(BACK),
        "spoken_aloud": bool(spoken and spoken.aloud),
        "speech": str(spoken.path) if spoken and spoken.path else None,
        "writing": str(visit.recordings[-1]),
    }
    summary = tr(
        "It then wrote “{sentence}” in {sentence_seconds:.0f} s "
        "(suggestions: {suggestions}, corrections: {corrections}).",
        **found,
    )
    problem = spoken.problem if spoken else None
    return found | {"summary": "\n".join(filter(None, [summary, problem]))}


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
    return (yield from _report(visit, visit.models[game.PARADIGM])) | figures


def movement_demo(visit: Visit, options: DemoOptions) -> Script:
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
    return (yield from _report(visit, visit.models[movement.PARADIGM])) | figures


def _report(visit: Visit, stored: StoredModel) -> Script:
    visit.write_report(stored.model)
    yield "report"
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
    "movement": (movement.PARADIGM, movement_demo),
}
"""Each demo's paradigm and script."""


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
