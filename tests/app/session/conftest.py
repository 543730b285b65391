import pytest

from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock


@pytest.fixture
def visit(tmp_path):
    settings = Settings().changed("speller.calibration_letters", 5)
    made = Visit(virtual_rig(VirtualClock()), tmp_path, settings)
    yield made
    made.close()
