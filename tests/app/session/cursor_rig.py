"""The cursor task with the simulated subject, on a visit without windows."""

import numpy as np

from app.protocols.cursor.state import CursorState
from app.session import cursor
from tests.app.session.virtual import settle

SMALL_CAP = {"channels": ("FC3", "C3", "Cz", "CP3"), "rate_hz": 64.0}


def start_game(visit, seed=0, **settings):
    for name, value in settings.items():
        visit.settings = visit.settings.changed(f"cursor.{name}", value)
    cursor.play(visit, np.random.default_rng(seed))


def played(visit, seed=0, **settings):
    """The state at the end of a game."""
    start_game(visit, seed, **settings)
    settle(visit)
    return visit.state(CursorState)
