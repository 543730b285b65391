from datetime import datetime

from app.console.activities.cursor.panels import HitRatePanel
from app.protocols.cursor.state import CursorState
from app.session.history import Entry
from app.session.profiles import create_profile
from tests.app.session.cursor_rig import SMALL_CAP
from tests.app.session.virtual import connect


def test_a_game_without_calibration_adds_a_point_to_the_persons_hit_rate(launch):
    operator = launch()
    console, visit, profile = operator.console, operator.visit, create_profile("P1")
    earlier = {"accuracy": 0.4, "chance": 0.25}
    profile.add(Entry(datetime(2025, 3, 1), "cursor", "cursor", figures=earlier))
    profile.add(Entry(datetime(2025, 3, 2), "p300", "copy", figures={"accuracy": 0.9}))
    visit.welcome(profile, profile.folder, visit.settings)
    connect(visit, strength=3.0, **SMALL_CAP)
    console.choose("cursor")
    console.go_to("calibrate")
    operator.click("Play without calibration")
    operator.set("cursor.balls", 4)
    operator.click("Start the game")
    operator.wait_for("of 4 targets hit")
    panel = console.findChild(HitRatePanel)
    panel.refresh()
    assert list(panel.rates.yData) == [40, 100 * visit.state(CursorState).score.hit_rate]
    assert list(panel.chance.yData) == [25, 25, 50, 50]
