"""Calibrates on sounds, asks ten questions, then has a word spelled by ear."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from app.protocols.auditory import plans
from app.protocols.auditory.listening import Listened
from app.session import auditory
from app.session.demo import DemoOptions, Script, report
from app.session.home import unused_path
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import read_recording
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.auditory.rounds import spelled
from stimuli.auditory.commands import COPY_START


def script(visit: Visit, options: DemoOptions) -> Script:
    word = plans.spelling(options.text)
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed)
    # Every question gets an answer, so that the score can be set beside chance.
    settings = replace(visit.settings.auditory, needs_attention=False)
    visit.settings = replace(visit.settings, auditory=settings)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    auditory.calibrate(visit, rng)
    yield "calibrate"
    figures = yield from _question(visit, rng)
    if word.goal:
        auditory.ask(visit, word, rng)
        yield "use"
        text = spelled((visit.state(Listened) or Listened()).past)
        figures |= {"text": text, "spelling": str(visit.recordings[-1])}
        figures["summary"] += "\n" + tr(
            "Asked for “{cued}”, the subject wrote “{written}”.", cued=word.goal, written=text
        )
    return (yield from report(visit, visit.models[auditory.PARADIGM])) | figures


def _question(visit: Visit, rng: np.random.Generator) -> Script:
    """The answers are in the subject's mind alone: no marker of the recording holds them."""
    assert visit.simulator
    known = plans.known_questions(rng).rounds
    meant, audio = [str(own.cue) for own in known], unused_path(visit.folder, "sounds", ".wav")
    visit.simulator.intend(" ".join(meant))
    auditory.ask(visit, plans.questions(own.question for own in known), rng, audio)
    yield "use"
    assert visit.run and visit.run.display
    state = visit.state(Listened) or Listened()
    answers = [own.result for own in state.past]
    correct = sum(given == wanted for given, wanted in zip(answers, meant, strict=False))
    summary = [
        *visit.run.display.warnings,
        tr(
            "The simulated subject answered {correct} of {count} questions rightly in "
            "{seconds:.0f} s. Chance is half (simulated).",
            correct=correct,
            count=len(known),
            seconds=state.elapsed_s,
        ),
        tr("The sound is saved in {path}.", path=audio),
    ]
    return {
        "questions": len(known),
        "correct": correct,
        "chance": 0.5,
        "answers": answers,
        "meant": meant,
        "seconds": state.elapsed_s,
        "recording": str(visit.recordings[-1]),
        "audio": str(audio),
        "audio_start_s": _audio_start_s(visit.recordings[-1]),
        "summary": "\n".join(summary),
    }


def _audio_start_s(path: Path) -> float | None:
    """From the recording's first sample to the WAV file's."""
    recording = read_recording(path)
    starts_s = (own.time_s for own in recording.markers if own.text == COPY_START)
    return next((float(start_s - recording.times_s[0]) for start_s in starts_s), None)
