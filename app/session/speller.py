"""The speller's tasks, put together from its protocols, scene and decoder."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import numpy as np

from app.errors import SessionError
from app.notice import Notice
from app.protocols.following import FollowedCalibration, FollowedSpelling
from app.protocols.selections import SpellerSettings
from app.protocols.speller import SpellerCalibration, Spelling
from app.protocols.writing import CLASSIC_ROWS, Writing, symbols_of
from app.session.check import Check, score
from app.session.feedback import reprieve, speller_detector, watched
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
_CHECK_LETTERS, _CHECK_REPETITIONS = 3, 8


def calibrate(visit: Visit, rng: np.random.Generator, top_up: Sequence[Path] = ()) -> None:
    """Cue and flash, then train; half as long, if there are recordings to top up.

    A calibration stopped early trains on the letters that it has.
    """
    settings = visit.settings.speller
    letters = max(settings.calibration_letters // 2, 2) if top_up else settings.calibration_letters
    task = _cued("calibration", visit, replace(settings, calibration_letters=letters), rng)

    if settings.end_early and not top_up:
        from processing.p300.readiness import CalibrationMonitor

        task = replace(task, decoder=partial(CalibrationMonitor, method=settings.method))

    def train(run: Run) -> None:
        if len((visit.state(Writing) or Writing()).symbols) >= 2:
            visit.calibrate([*top_up, run.path], settings.method)
        else:
            visit.notice = Notice("info", tr("Calibration stopped too early to train a decoder."))

    visit.start(task, train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    model = visit.model(PARADIGM)
    SpellerDecoder(model, visit.signal_info())  # Refuses a model for other channels.
    settings = replace(
        visit.settings.speller,
        calibration_letters=_CHECK_LETTERS,
        calibration_repetitions=_CHECK_REPETITIONS,
    )
    visit.start(_cued("check", visit, settings, rng), partial(score, visit, then))


def spell(visit: Visit, goal: str | None, rng: np.random.Generator) -> None:
    """Copy `goal`, or write freely if it is None."""
    carry_on(visit, Writing(goal=() if goal is None else symbols_of(goal)), rng)


def unfinished(visit: Visit) -> Writing | None:
    """The text that was under way when the last task was stopped, or the console died."""
    if not (visit.profile and (record := visit.profile.record).unfinished):
        return None
    goal, symbols = tuple("".join(record.unfinished_goal)), tuple("".join(record.unfinished))
    return Writing(goal=goal, symbols=symbols, carried=len(symbols))


class Bookmark:
    """Keeps a task's text in the profile as it changes, for `unfinished` to find.

    A copied text never displaces a free one, which nobody but its writer could write again.
    """

    def __init__(self, visit: Visit, start: Writing) -> None:
        earlier = unfinished(visit)
        self._profile = None if start.goal and earlier and not earlier.goal else visit.profile
        self._goal = start.goal
        # A free text is left alone until the new one has its first symbol.
        self._symbols = None if start.goal else start.symbols

    def keep(self, symbols: tuple[str, ...], complete: bool) -> None:
        left = () if complete else symbols
        if self._profile and left != self._symbols:
            self._symbols = left
            self._profile.update(unfinished=_joined(left), unfinished_goal=_joined(self._goal))


def _joined(symbols: tuple[str, ...]) -> list[str]:
    """With an entry for each symbol, saving an afternoon's text would hold the console up."""
    return ["".join(symbols)] if symbols else []


def carry_on(visit: Visit, writing: Writing, rng: np.random.Generator) -> None:
    """Spell letter by letter. With no model, the decoder learns from the flashes alone."""
    settings = visit.settings.speller
    if not settings.dynamic_stopping:  # Repetitions can be counted only where groups recur.
        settings = replace(settings, schedule="rows")
    protocol, detector = Spelling(settings, writing, rng), speller_detector(visit)
    protocol.reprieve = reprieve(detector)
    bookmark = Bookmark(visit, writing)

    def keep() -> None:
        state = protocol.state
        bookmark.keep(state.symbols, complete=0 < len(state.goal) <= len(state.symbols))

    name = "copy" if writing.goal else "free"
    decoder = watched(_decoder(visit), detector)
    task = Task(name, protocol, _scene(visit), decoder, about(visit), keep=keep)
    visit.start(task, lambda run: adopt(visit, protocol))


def adopt(visit: Visit, protocol: Spelling) -> None:
    """Go on with the model that was learned while spelling, if there is one."""
    if protocol.learned:
        visit.take_model(protocol.learned)


def expected_pace(visit: Visit) -> tuple[float | None, float | None]:
    """The share of wrong selections, and the seconds that each takes, from calibration."""
    if PARADIGM not in visit.models:
        return None, None
    scores, settings = visit.model(PARADIGM).scores, visit.settings.speller
    flashing_s = scores["expected_flashes"] * settings.interval_ms / 1000
    return 1 - scores["expected_accuracy"], flashing_s + settings.pause_s


def follow(visit: Visit, calibration_letters: int = 0) -> None:
    """Spell from flashes that come with the signal, after calibrating on its first letters.

    The signal goes on while the decoder is trained, so spelling starts back where calibration
    stopped.
    """

    def spell_since(since_s: float) -> None:
        task = Task("replay", FollowedSpelling(), None, _decoder(visit), about(visit), since_s)
        visit.start(task)

    if not calibration_letters:
        spell_since(-np.inf)
        return
    protocol = FollowedCalibration(calibration_letters)

    def train(run: Run) -> None:
        boundary_s, method = protocol.boundary_s, visit.settings.speller.method
        if boundary_s is not None:
            go_on = partial(spell_since, boundary_s - _FILTER_LEAD_S)
            visit.calibrate([run.path], method, boundary_s, go_on, keep=False)
        elif protocol.state.symbols:
            visit.calibrate([run.path], method, keep=False)
        else:
            raise SessionError(
                tr("The signal brought no cues to calibrate on. Open a model instead.")
            )

    visit.start(
        Task("calibration", protocol, about=about(visit), since_s=-np.inf, calibrating=True), train
    )


def _cued(name: str, visit: Visit, settings: SpellerSettings, rng: np.random.Generator) -> Task:
    cues = calibration_cues(CLASSIC_ROWS, settings.calibration_letters, rng)
    protocol = SpellerCalibration(settings, Writing(goal=cues), rng)
    return Task(name, protocol, _scene(visit), about=about(visit), calibrating=True)


def _scene(visit: Visit) -> Callable[[], MatrixScene]:
    return partial(MatrixScene, visit.settings.matrix)


def _decoder(visit: Visit) -> Callable[[SignalInfo], Decoder]:
    stopping = visit.settings.speller.stopping
    if PARADIGM in visit.models:
        return partial(SpellerDecoder, visit.model(PARADIGM), stopping=stopping)
    from processing.p300.unsupervised import UnsupervisedDecoder

    return partial(UnsupervisedDecoder, stopping=stopping)


def about(visit: Visit) -> dict[str, object]:
    settings = visit.settings.speller
    return {
        "paradigm": PARADIGM,
        "settings": asdict(settings),
        "stopping": asdict(settings.stopping),
    }
