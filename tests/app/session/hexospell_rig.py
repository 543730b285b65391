"""Hex-o-Spell with the simulated subject, without windows."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from app.session import hexospell
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from tests.app.session.virtual import connect, settle


def calibrated(folder, subject, settings=None):
    with closing(Visit(virtual_rig(VirtualClock()), folder, settings or Settings())) as visit:
        connect(visit, **vars(subject))
        hexospell.calibrate(visit, np.random.default_rng(subject.seed))
        settle(visit)
        return visit.model("imagery")


def copied(folder, subject, model, goal, settings=None):
    """The protocol at its end, and its recording. The EEG is new to the model."""
    with closing(Visit(virtual_rig(VirtualClock()), folder, settings or Settings())) as visit:
        connect(visit, **vars(replace(subject, seed=subject.seed + 1000)))
        visit.take_model(model)
        protocol = hexospell.copy(visit, goal).protocol
        settle(visit)
        return protocol, visit.recordings[-1]
