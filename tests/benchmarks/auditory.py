"""Selection by ear with the simulated subject, and the timing of the rendered sound."""

from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.protocols.auditory import plans
from app.protocols.auditory.listening import Listened
from app.protocols.auditory.settings import AuditorySettings
from app.session import auditory
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from tests.app.session.auditory_rig import ask, choose, marked_sounds, right_answers
from tests.app.session.virtual import connect, settle
from tests.benchmarks.figure import Figure
from tests.stimuli.auditory.listener import direction

SEEDS = range(3)


def measure() -> list[Figure]:
    right, guessed, seconds, aucs = [], [], [], []
    with TemporaryDirectory() as folder:
        visit = Visit(virtual_rig(VirtualClock()), Path(folder), Settings())
        for seed in SEEDS:
            choose(visit, **asdict(AuditorySettings()))
            connect(visit, seed=seed)
            auditory.calibrate(visit, np.random.default_rng(seed))
            settle(visit)
            aucs.append(visit.model("auditory").scores["auc"])
            right.append(right_answers(visit, 10, seed))
            seconds.append(visit.state(Listened).elapsed_s / 10)
            if seed == SEEDS[-1]:
                spelling = _spelling(visit, Path(folder, "sounds.wav"))
            choose(visit, needs_attention=False, spoken=False, repetitions=3)
            connect(visit, seed=seed + len(SEEDS), strength=0.0)
            guessed.append(right_answers(visit, 10, seed))
        visit.close()
    return [
        Figure(
            "By ear: right answers of 10 (simulated)",
            str(right),
            f"no response: {guessed}",
            "at least 9",
            min(right) >= 9,
        ),
        Figure("By ear: seconds a question (simulated)", f"{np.mean(seconds):.1f}"),
        Figure("By ear: single-sound AUC (simulated)", f"{np.mean(aucs):.2f}"),
        *spelling,
    ]


def _spelling(visit: Visit, audio: Path) -> list[Figure]:
    ask(visit, plans.spelling("yes"), copy_path=audio)
    rate = visit.run.task.protocol.figures()["symbols_per_minute"]
    recording = read_recording(visit.run.path)
    start_s = next(own.time_s for own in recording.markers if own.text == "audio/start")
    sounds = list(marked_sounds(visit.run.path, audio, start_s - recording.times_s[0]))
    worst = max(abs(error) for _, error, _ in sounds)
    places = sorted({tuple(round(own) for own in direction(sound)) for _, _, sound in sounds})
    return [
        Figure("By ear: letters a minute (simulated)", f"{rate:.1f}"),
        Figure(
            f"By ear: worst of {len(sounds)} onsets, in samples from its marker",
            f"{worst:.3f}",
            target="at most 1",
            met=bool(worst <= 1),
        ),
        Figure("By ear: directions (dB, µs)", str(places), target="6", met=len(places) == 6),
    ]
