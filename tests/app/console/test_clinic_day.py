"""The console as a clinic uses it from day to day."""

import os
import stat

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QFileDialog, QScrollArea

from app.activities import ACTIVITIES
from app.console.activities import OWN_STEPS
from app.console.widgets import Fold
from app.session import profiles
from app.session.settings import MontageSettings
from hardware.formats.reading import describe

SHARED_STEPS = ("person", "connect", "signal", "latency", "report", "study", "workbench")


def test_a_new_user_goes_all_the_way_and_comes_back_another_day(launch, evoke_home):
    operator = launch()
    operator.console.step("person").code.setText("<b>P01")
    operator.click("New profile")
    operator.connect_simulator(2)
    operator.click("Check the signal")
    operator.click("Practice")
    operator.click("Loosen an electrode")
    operator.wait_for("P4 needs attention")
    operator.click("Reseat it")
    operator.wait_for("Every electrode is good")
    operator.click("Calibrate  →")
    operator.set("speller.calibration_letters", 5)
    operator.click("Start calibration")
    operator.wait_for("Good: expect")
    assert "earlier session" not in operator.read()
    operator.click("Spell  →")
    operator.set("speller.threshold", 0.999)
    operator.click("Start spelling")
    operator.wait_for("5 of 5 right")
    operator.click("Report")
    operator.click("Write the report")
    operator.wait_for("The report is ready")
    assert "&lt;b&gt;P01" in operator.visit.report.read_text(encoding="utf-8")
    operator.visit.recordings.append(operator.visit.run.path)
    operator.wait_until(lambda: "The report is ready" not in operator.read(), 5)

    operator = launch()
    operator.click("Continue with this person")
    operator.click("Start spelling")
    operator.wait_for("5 of 5 right")
    assert operator.clicks <= 3
    operator.click("Calibrate")
    assert "earlier session" in operator.read()
    operator.click("Check the model")
    operator.wait_for("Keep the model")
    operator.click("Spell  →")
    operator.console.step("use").goal.setText("again")
    operator.click("Start spelling")
    operator.wait_until(lambda: not operator.visit.busy)
    assert operator.console.step("use").text.text.text() == "AGAIN"

    operator.click("Person")
    tasks = [entry.task for entry in profiles.open_profile("<b>P01").history]
    assert tasks == ["calibration", "copy", "copy", "check", "copy"]
    assert operator.console.step("person").history.curves["accuracy"].yData.tolist() == [100] * 3
    if os.name == "posix":
        for path in evoke_home.rglob("*"):
            assert not path.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO), path


def test_a_session_can_be_run_by_keyboard_alone(launch):
    operator = launch()

    def press(key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(operator.console.focusWidget(), key, modifier)
        operator.console.refresh()
        QTest.qWait(1)

    def tab_to(words):
        passed = []
        for _ in range(30):
            focused = operator.console.focusWidget()
            passed.append(getattr(focused, "text", str)() + focused.accessibleName())
            if words in passed[-1]:
                return
            press(Qt.Key.Key_Tab)
        pytest.fail(f"Tab never reaches {words}, only {passed}")

    operator.console.activateWindow()
    operator.wait_until(QApplication.focusWidget)
    tab_to("Code of a new profile")
    QTest.keyClicks(operator.console.focusWidget(), "K1")
    press(Qt.Key.Key_Return)
    tab_to("Amplifier (LSL")
    press(Qt.Key.Key_Down)
    tab_to("Amplifier (BrainFlow")
    press(Qt.Key.Key_Down)
    tab_to("Connect")
    for reached in ("Connected to Simulated", "", "", "AUC", "", "of 5 right"):
        press(Qt.Key.Key_Return)  # The next thing to do always has the focus.
        operator.wait_for(reached, 30)


@pytest.mark.parametrize(("language", "theme"), [("en", "light"), ("fr", "dark")])
def test_every_step_fits_a_small_laptop(launch, language, theme):
    operator = launch()
    console, visit = operator.console, operator.visit
    visit.settings = visit.settings.changed("console.language", language)
    visit.settings = visit.settings.changed("console.theme", theme)
    console.refresh()
    shared, overflowing = SHARED_STEPS, []
    for paradigm in ACTIVITIES:
        console.choose(paradigm)
        for key in (*shared, *OWN_STEPS):
            console.go_to(key)
            for fold in console.step(key).findChildren(Fold):
                fold.toggle.click()
            QTest.qWait(1)
            least = console.minimumSizeHint()
            side = console.step(key).findChild(QScrollArea)
            excess_px = max(
                least.width() - 1366,
                least.height() - 700,
                side.widget().minimumSizeHint().width() - side.viewport().width(),
            )
            if excess_px > 0:
                overflowing.append((paradigm, key, excess_px))
        shared = ()  # They are laid out alike in every activity.
    assert overflowing == []
    assert visit.notice is None


def test_the_language_changes_at_once_and_is_remembered(launch):
    operator = launch()
    operator.visit.settings = operator.visit.settings.changed("console.language", "fr")
    operator.wait_for("Personne", 5)
    assert "Personne" in launch().read()


def test_deleting_a_profile_asks_first(launch):
    profiles.create_profile("P02")
    operator = launch()
    operator.click("Manage profiles")
    for answer, left in (("No", 1), ("Yes", 0)):
        operator.answer(answer)
        operator.click("Delete this profile")
        assert len(profiles.list_profiles()[0]) == left


def test_channel_names_are_remembered_with_the_profile(launch):
    names = ("F3", "F4", "C3", "C4", "T7", "T8", "O1", "O2", "Light")
    operator = launch()
    operator.console.step("person").code.setText("P03")
    operator.click("New profile")
    operator.connect_simulator(1)
    operator.visit.use_montage(MontageSettings(channels=names, auxiliary=("Light",)))
    operator.wait_until(lambda: operator.visit.acquisition)
    operator = launch()
    operator.click("Continue with this person")
    operator.click("Connect")
    assert operator.wait_until(lambda: operator.visit.acquisition).info.eeg_channels == names[:8]


def test_a_sessions_recordings_are_exported_with_their_markers(launch, monkeypatch, tmp_path):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    operator = launch()
    operator.click("without a profile")
    operator.connect_simulator(1)
    operator.click("Calibrate")
    operator.click("Start calibration")
    operator.wait_for("Letter 2")
    operator.click("Stop")
    operator.click("Report")
    operator.click("Export the recordings")
    operator.wait_for("Exported to")
    (exported,) = tmp_path.glob("*.edf")
    texts = [
        [m.text for m in describe(path).markers] for path in (exported, operator.visit.run.path)
    ]
    assert sorted(texts[0]) == sorted(texts[1]) != []


def test_an_electrode_that_stays_bad_is_named_away_from_the_head_map(launch):
    operator = launch()
    operator.click("without a profile")
    operator.connect_simulator(1)
    operator.click("5  Spell")
    clock, simulator = operator.visit.rig.clock, operator.visit.simulator

    def after(seconds):
        until_s = clock() + seconds
        operator.wait_until(lambda: clock() >= until_s)
        return operator.read()

    simulator.set_fault("Cz", "flat")
    assert "Cz" not in after(8)
    assert "Cz: flat. Check that the lead" in after(10)
    simulator.set_fault("Cz", None)
    assert "Cz" not in after(6)


def test_a_refusal_does_not_follow_the_operator_to_another_step(launch):
    operator = launch()
    operator.click("New profile")
    assert "Type a code of" in operator.read()
    operator.click("2  Connect")
    assert "Type a code of" not in operator.read()
