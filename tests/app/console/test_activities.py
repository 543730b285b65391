import subprocess
import sys

import pytest

from app.activities import ACTIVITIES
from app.console.steps.calibrate import CalibrateStep


@pytest.mark.parametrize("key", ["auditory", "imagery", "hexospell", "movement", "fingers"])
def test_without_a_model_the_next_action_is_to_calibrate(launch, key):
    operator = launch()
    console = operator.console
    console.choose(key)
    console.go_to("use")
    assert "There is no model yet" in operator.read()
    console.step("use").next_action().click()
    assert console.findChild(CalibrateStep).isVisible()


@pytest.mark.parametrize("key", ["ssvep", "cursor"])
def test_the_games_can_start_without_a_model(launch, key):
    console = launch().console
    console.choose(key)
    console.go_to("use")
    assert console.step("use").next_action().text() == "Start the game"


def test_choosing_an_activity_loads_neither_matplotlib_nor_mne():
    packages = ", ".join(f"app.console.activities.{own.name}" for own in ACTIVITIES.values())
    program = f"import sys, {packages}; print([*sys.modules.keys() & {{'matplotlib', 'mne'}}])"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
