from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from PyQt6.QtCore import Qt

from app.console.steps.study import StudyStep
from app.session.profiles import create_profile
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from processing.model_file import save_model
from tests.app.session.cohort import entry, player
from tests.processing.ssvep.flickering import trained


@pytest.fixture
def step(qtbot, evoke_home):
    visit = Visit(virtual_rig(VirtualClock()), evoke_home / "session", Settings())
    step = StudyStep(visit, lambda: "ssvep")
    qtbot.addWidget(step)
    yield step
    visit.close()


def test_the_button_calibrates_on_day_0_and_opens_that_model_on_day_2(step):
    led = []
    step.leads_to.connect(led.append)
    step.refresh()
    assert step.go_on.isHidden() and not step.compare.isEnabled()
    profile = create_profile("P01")
    step.visit.welcome(profile, profile.folder / "today", Settings())
    step.refresh()
    step.go_on.click()
    save_model(trained(), profile.path("first.model"))
    first = entry(0, "calibration", "first.model")
    profile.add(replace(first, when=datetime.now() - timedelta(2)))
    step.refresh()
    step.go_on.click()
    assert led == ["calibrate", "use"] and "day 0's model" in step.guidance.text()
    assert step.visit.models["ssvep"].path == profile.path("first.model")


def test_the_chosen_people_are_compared_and_their_files_open(step, monkeypatch):
    opened = []
    monkeypatch.setattr("app.console.steps.study.open_on_desktop", opened.append)
    for number in range(7):
        player(f"<b>{number}", number)
    step.show()
    step.people.item(0).setCheckState(Qt.CheckState.Unchecked)
    step.refresh()
    step.compare.click()
    while step.visit.busy:
        step.visit.poll()
    step.refresh()
    assert step.visit.notice is None
    cells = [step.results.tests.item(3, place).text() for place in range(6)]
    assert cells[0] == "Game time (s)" and cells[2:] == ["6", "+29", "0.031", "Significantly worse"]
    assert "<b>1: Day 2 lacks an AUC" in step.results.remarks.toPlainText()
    step.results.which.setCurrentIndex(1)
    assert step.results.tests.item(3, 5).text() == "Significantly better"
    step.open_page.click()
    step.open_table.click()
    assert [path.suffix for path in opened if path.is_file()] == [".html", ".csv"]
