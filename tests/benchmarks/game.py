"""How long one simulated subject takes to finish the game with each decoder."""

import tempfile
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

from app.protocols.game import Flight
from app.session import game
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.sources.simulator.subject import REAR_CHANNELS
from tests.app.session.virtual import connect, settle
from tests.benchmarks.figure import Figure

SEEDS = 20
LIMIT_S = 15 * 60


def game_times_s(seed):
    """Both decoders train on one published calibration, and face the same targets."""
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings().changed("game.short_calibration", False)
        visit = Visit(virtual_rig(VirtualClock()), Path(folder), settings)
        connect(visit, channels=REAR_CHANNELS, seed=seed)
        game.calibrate(visit, np.random.default_rng(seed))
        settle(visit)
        times_s = []
        for method in ("default", "csp-lda"):
            if method != "default":
                visit.calibrate(visit.recordings[:1], method)
                settle(visit)
            game.play(visit, np.random.default_rng(seed), limit_s=LIMIT_S)
            settle(visit)
            times_s.append(visit.state(Flight).view.elapsed_s)
        visit.close()
    return times_s


def measure():
    times_s = np.array(Parallel(2)(delayed(game_times_s)(seed) for seed in range(SEEDS)))
    ours_s, published_s = np.median(times_s, axis=0)
    ours_done, published_done = (times_s < LIMIT_S).sum(axis=0)
    return [
        Figure(
            "Median game time (simulated)",
            f"{ours_s:.0f} s",
            f"csp-lda {published_s:.0f} s",
            "at most half",
            bool(ours_s <= published_s / 2),
        ),
        Figure("Games finished in 15 min", f"{ours_done} of {SEEDS}", f"csp-lda {published_done}"),
    ]
