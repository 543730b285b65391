"""The simulated subject's visits, run as the console runs them but faster than real time."""

from contextlib import contextmanager
from datetime import datetime, timedelta
from unittest import mock

import numpy as np

from app.session import movement, speller, writing
from app.session.demo import run_until
from app.session.home import unused_path
from app.session.profiles import create_profile
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from tests.app.session.virtual import connect, settle, wait

CODE = "Simulated subject"
SMALL = {"strength": 4.0, "channels": ("Cz", "Pz"), "rate_hz": 64.0}
"""Few channels, slowly sampled, keep the files small."""


def brief_settings():
    return (
        Settings()
        .changed("speller.calibration_letters", 3)
        .changed("speller.calibration_repetitions", 3)
        .changed("speller.end_early", False)
        .changed("speller.pause_s", 1.0)
        .changed("writing.adapt", False)
    )


@contextmanager
def visiting(folder, settings, profile=None):
    visit = Visit(virtual_rig(VirtualClock()), folder, settings)
    visit.welcome(profile, folder, settings)
    try:
        yield visit
    finally:
        visit.close()


def make_profile(with_movement=False):
    """Two days of the study, a copied word, and a free text left unfinished."""
    profile, rng = create_profile(CODE, brief_settings()), np.random.default_rng(0)
    profile.update(notes="Simulé.\nSecond line.", cleared_for_flicker=True, activity="p300")
    folder = unused_path(profile.folder / "sessions", "session")
    with visiting(folder, profile.load_settings(), profile) as visit:
        connect(visit, **SMALL)
        with mock.patch("app.session.models.datetime") as calendar:
            calendar.now.return_value = datetime.now() - timedelta(2)
            speller.calibrate(visit, rng)
            settle(visit)
        if with_movement:
            movement.calibrate(visit, rng, trials=16)
            settle(visit)
        speller.calibrate(visit, rng)
        settle(visit)
        speller.spell(visit, "HI", rng)
        settle(visit)
        protocol = writing.write(visit, rng).protocol
        goal = "i am"
        with mock.patch.object(writing, "SPEAK", None):  # Nothing is to be said aloud.
            writing.play_writer(visit.simulator, protocol, goal)
            run_until(visit, lambda: protocol.draft.text.lower().strip() == goal, 300)
        wait(visit, 0.2)
        visit.stop()
        settle(visit)
    return profile
