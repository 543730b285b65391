import pytest

from app.console.window import Console
from app.session.rig import live_rig
from app.session.settings import Settings
from app.session.visit import Visit
from tests.app.console.operator import Operator


@pytest.fixture
def operator(qtbot, evoke_home):
    """Someone at a console that has its real threads and processes."""
    visit = Visit(live_rig(), evoke_home / "session", Settings())
    console = Console(visit, evoke_home / "settings.toml")
    console.show()
    yield Operator(console)
    visit.close()
    visit.poll()
    console.close()
