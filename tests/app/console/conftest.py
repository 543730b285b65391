import numpy as np
import pytest

from app.console.window import Console
from app.session.rig import live_rig, virtual_rig
from app.session.settings import load_settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from tests.app.console.operator import Operator


@pytest.fixture(autouse=True)
def seeded_schedules(monkeypatch):
    """The console draws fresh schedules; a test must draw the same ones every time."""
    generator = np.random.default_rng
    monkeypatch.setattr(np.random, "default_rng", lambda seed=0: generator(seed))


@pytest.fixture
def launch(qtbot, evoke_home):
    """Opens a console, after quitting any before it. Its time runs fast unless a rig is given."""
    consoles = []

    def quit_all():
        while consoles:
            console = consoles.pop()
            console.visit.close()
            console.close()
            console.deleteLater()

    def open_console(rig=None):
        quit_all()
        path = evoke_home / "settings.toml"
        visit = Visit(rig or virtual_rig(VirtualClock()), evoke_home / "guest", load_settings(path))
        consoles.append(Console(visit, path))
        consoles[-1].show()
        return Operator(consoles[-1])

    yield open_console
    quit_all()


@pytest.fixture
def operator(launch):
    """Someone at a console that has its real threads and processes."""
    return launch(live_rig())
