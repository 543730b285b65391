"""Selection by ear with the simulated subject, faster than real time."""

from dataclasses import replace

import numpy as np

from app.protocols.auditory import plans
from app.protocols.auditory.listening import Listened
from app.session import auditory
from hardware.formats.reading import read_recording
from tests.app.session.virtual import connect, settle
from tests.released import EARLIEST
from tests.stimuli.auditory.listener import RATE_HZ, onsets, read_wav

STORED = EARLIEST / "auditory" / "sounds.model"
STRONG = {"strength": 3.0, "channels": ("Fz", "Cz", "Pz"), "rate_hz": 64.0}
"""The subject whom the stored model fits."""


def choose(visit, **settings):
    visit.settings = replace(visit.settings, auditory=replace(visit.settings.auditory, **settings))


def with_stored_model(visit, **subject):
    choose(visit, spoken=False)
    connect(visit, **STRONG | subject)
    visit.open_model(STORED)


def ask(visit, plan, seed=0, copy_path=None):
    auditory.ask(visit, plan, np.random.default_rng(seed), copy_path)
    settle(visit)
    return visit.state(Listened)


def right_answers(visit, count, seed):
    """Of questions whose answers only the subject knows."""
    meant = np.random.default_rng(seed).permutation(["yes", "no"] * (count // 2))
    visit.simulator.intend(" ".join(meant))
    past = ask(visit, plans.questions(["?"] * count), seed).past
    return sum(own.result == answer for own, answer in zip(past, meant, strict=True))


def marked_sounds(recording_path, audio_path, audio_start_s):
    """Each sound's marker, its error in samples, and the 0.11 s that follow its onset."""
    recording, samples = read_recording(recording_path), read_wav(audio_path)
    found = onsets(samples)
    for marker in recording.markers:
        if marker.kind == "flash" or marker.text == "sound/neutral":
            at = (marker.time_s - recording.times_s[0] - audio_start_s) * RATE_HZ
            nearest = found[np.abs(found - at).argmin()]
            yield marker, nearest - at, samples[nearest : nearest + 5280]
