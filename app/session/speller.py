"""The speller's tasks, put together from its protocols, scene and decoder."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import SessionError
from app.notice import Notice
from app.protocols.following import FollowedCalibration, FollowedSpelling
from app.protocols.speller import SpellerCalibration, Spelling
from app.protocols.writing import CLASSIC_ROWS, Writing, symbols_of
from app.session.run import Run, Task
from app.session.visit import Visit
from assets.translations import tr
from processing.decoding import Decoder
from processing.p300.decoder import SpellerDecoder
from processing.p300.schedule import calibration_cues
from processing.recording import SignalInfo
from stimuli.matrix.scene import MatrixScene

PARADIGM = "p300"
_FILTER_LEAD_S = 2.0


def calibrate(visit: Visit, rng: np.random.Generator) -> None:
    """Cue and flash, then train. A calibration stopped early trains on the letters that it has."""
    settings = visit.settings.speller
    cues = calibration_cues(CLASSIC_ROWS, settings.calibration_letters, rng)
    protocol = SpellerCalibration(settings, Writing(goal=cues), rng)

    def train(run: Run) -> None:
        if len(protocol.state.symbols) >= 2:
            calibrate_from(visit, [run.path])
        else:
            visit.notice = Notice("info", tr("Calibration stopped too early to train a decoder."))

    visit.start(
        Task("calibration", protocol, _scene(visit), about=_about(visit), calibrating=True), train
    )


def calibrate_from(visit: Visit, paths: Sequence[Path]) -> None:
    visit.calibrate(paths, visit.settings.speller.method)


def spell(visit: Visit, goal: str | None, rng: np.random.Generator) -> None:
    """Copy `goal`, or write freely if it is None."""
    writing = Writing(goal=() if goal is None else symbols_of(goal))
    protocol = Spelling(visit.settings.speller, writing, rng)
    name = "free" if goal is None else "copy"
    visit.start(Task(name, protocol, _scene(visit), _decoder(visit), _about(visit)))


def follow(visit: Visit, calibration_letters: int = 0) -> None:
    """Spell from flashes that come with the signal, after calibrating on its first letters.

    The signal goes on while the decoder is trained, so spelling starts back where calibration
    stopped.
    """

    def spell_since(since_s: float) -> None:
        task = Task("replay", FollowedSpelling(), None, _decoder(visit), _about(visit), since_s)
        visit.start(task)

    if not calibration_letters:
        spell_since(-np.inf)
        return
    protocol = FollowedCalibration(calibration_letters)

    def train(run: Run) -> None:
        boundary_s = protocol.boundary_s
        if boundary_s is not None:
            go_on = partial(spell_since, boundary_s - _FILTER_LEAD_S)
            visit.calibrate([run.path], visit.settings.speller.method, boundary_s, go_on)
        elif protocol.state.symbols:
            calibrate_from(visit, [run.path])
        else:
            raise SessionError(
                tr("The signal brought no cues to calibrate on. Open a model instead.")
            )

    visit.start(
        Task("calibration", protocol, about=_about(visit), since_s=-np.inf, calibrating=True), train
    )


def _scene(visit: Visit) -> Callable[[], MatrixScene]:
    return partial(MatrixScene, visit.settings.matrix)


def _decoder(visit: Visit) -> Callable[[SignalInfo], Decoder]:
    return partial(SpellerDecoder, visit.model(PARADIGM), stopping=visit.settings.speller.stopping)


def _about(visit: Visit) -> dict[str, object]:
    settings = visit.settings.speller
    return {
        "paradigm": PARADIGM,
        "settings": asdict(settings),
        "stopping": asdict(settings.stopping),
    }
