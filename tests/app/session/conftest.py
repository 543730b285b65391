import numpy as np
import pytest

from app.session import speller
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from tests.app.session.virtual import connect, settle


@pytest.fixture
def visit(tmp_path):
    settings = Settings().changed("speller.calibration_letters", 5)
    made = Visit(virtual_rig(VirtualClock()), tmp_path, settings)
    yield made
    made.close()


@pytest.fixture(scope="session")
def speller_model(tmp_path_factory):
    """The file of a model for the simulated subject at strength 3."""
    settings = (
        Settings().changed("speller.calibration_letters", 4).changed("speller.end_early", False)
    )
    visit = Visit(virtual_rig(VirtualClock()), tmp_path_factory.mktemp("model"), settings)
    connect(visit, strength=3.0)
    speller.calibrate(visit, np.random.default_rng(0))
    settle(visit)
    visit.close()
    return visit.models["p300"].path
