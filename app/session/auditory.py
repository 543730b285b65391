"""The tasks of selection by ear, put together from their protocol, scene and decoder."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import numpy as np

from app.protocols.auditory import plans
from app.protocols.auditory.listening import Following, Listening
from app.protocols.auditory.settings import AuditorySettings
from app.session.check import Check, score
from app.session.run import Run, Task
from app.session.tasks import replay_task, stopped_early
from app.session.visit import Visit
from assets.translations import language
from processing.auditory.offline import LEAST_ROUNDS
from processing.auditory.stored import PARADIGM, as_speller
from processing.decoding import Decoder
from processing.p300.decisions import Stopping
from processing.p300.decoder import SpellerDecoder
from processing.recording import SignalInfo
from stimuli.auditory.mixing import Mixer
from stimuli.auditory.scene import AuditoryScene

METHOD = "default"
_CHECK_ROUNDS, _CHECK_REPETITIONS = 4, 8


def calibrate(visit: Visit, rng: np.random.Generator, top_up: Sequence[Path] = ()) -> None:
    """Cued sounds, then training; half as long, if there are recordings to top up."""
    settings = visit.settings.auditory
    rounds = settings.calibration_rounds
    rounds = max(rounds // 2, LEAST_ROUNDS) if top_up else rounds
    protocol = Listening(settings, plans.counting(settings.calibration_sounds, rounds, rng), rng)

    def train(run: Run) -> None:
        if len(protocol.state.past) >= LEAST_ROUNDS:
            visit.calibrate([*top_up, run.path], METHOD)
        else:
            visit.notice = stopped_early(LEAST_ROUNDS)

    task = Task("calibration", protocol, _scene(visit), about=_about(settings), calibrating=True)
    visit.start(task, train)


def check(visit: Visit, rng: np.random.Generator, then: Callable[[Check], None]) -> None:
    _decoder(visit)(visit.signal_info())  # Refuses a model for other channels.
    settings = replace(visit.settings.auditory, calibration_repetitions=_CHECK_REPETITIONS)
    plan = plans.counting(settings.calibration_sounds, _CHECK_ROUNDS, rng)
    protocol = Listening(settings, plan, rng)
    task = Task("check", protocol, _scene(visit), about=_about(settings), calibrating=True)
    visit.start(task, partial(score, visit, then))


def ask(
    visit: Visit, plan: plans.Plan, rng: np.random.Generator, copy_path: Path | None = None
) -> None:
    """Questions, a menu or spelling. The sound is also written to `copy_path`, as a WAV file."""
    settings = visit.settings.auditory
    protocol, scene = Listening(settings, plan, rng), _scene(visit, copy_path)
    visit.start(Task("auditory", protocol, scene, _decoder(visit), _about(settings)))


def follow(visit: Visit) -> None:
    """Decode the sounds of a replayed signal, from its first sample."""
    visit.start(replay_task(Following(), _decoder(visit), _about(visit.settings.auditory)))


def _scene(visit: Visit, copy_path: Path | None = None) -> Callable[[], AuditoryScene]:
    settings = visit.settings.auditory
    voice = language() if settings.spoken else None
    mixer = Mixer(settings.output == "headphones", settings.volume_percent / 100, voice)
    # The simulated subject hears the markers, so it alone can do without a sound output.
    simulated = visit.simulator is not None or "simulat" in visit.signal_info().name.lower()

    def scene() -> AuditoryScene:
        # After Esc there is a new scene, which must leave the first one's file alone.
        path = copy_path if copy_path and not copy_path.exists() else None
        return AuditoryScene(mixer, settings.latency_ms / 1000, not simulated, path)

    return scene


def _stopping(settings: AuditorySettings) -> Stopping:
    return Stopping(settings.threshold, needs_attention=settings.needs_attention)


def _decoder(visit: Visit) -> Callable[[SignalInfo], Decoder]:
    stopping = _stopping(visit.settings.auditory)
    return partial(SpellerDecoder, as_speller(visit.model(PARADIGM)), stopping=stopping)


def _about(settings: AuditorySettings) -> dict[str, object]:
    stopping = asdict(_stopping(settings))
    return {"paradigm": PARADIGM, "settings": asdict(settings), "stopping": stopping}
