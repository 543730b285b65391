"""The signal and latency steps, on the virtual rig."""

import pytest
from PyQt6.QtWidgets import QPushButton

from app.console.live import LiveFeed
from app.console.montage_dialog import MontageDialog
from app.console.panels.head_map import places
from app.console.steps.latency import LatencyStep
from app.console.steps.signal import SignalStep
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from processing.recording import SignalInfo
from tests.app.console.operator import Operator
from tests.app.session.virtual import connect, wait


class Desk:
    def __init__(self, visit):
        self.visit, self.feed = visit, LiveFeed()

    def open(self, kind, **subject):
        connect(self.visit, **subject)
        self.step = kind(self.visit, self.feed)
        self.step.show()
        self.after(0)

    def after(self, seconds):
        wait(self.visit, seconds)
        self.feed.update(self.visit.acquisition)
        self.step.refresh()
        return Operator(self.step).read()


def press(widget, words):
    (found,) = [own for own in widget.findChildren(QPushButton) if words in own.text()]
    assert found.isVisible() and found.isEnabled()
    found.click()


@pytest.fixture
def visit(qapp, tmp_path):
    made = Visit(virtual_rig(VirtualClock()), tmp_path, Settings())
    yield made
    made.close()


@pytest.fixture
def desk(visit):
    made = Desk(visit)
    yield made
    made.step.close()  # A plot that is collected while it paints crashes Qt.


def test_a_loose_electrode_is_named_with_its_remedy_until_it_is_reseated(visit, desk):
    desk.open(SignalStep)
    assert "Waiting" in desk.after(1) and not desk.step.done
    assert "Every electrode is good" in desk.after(3) and desk.step.done
    press(desk.step, "Practice")
    press(desk.step, "Loosen an electrode")
    assert "P4: noisy. Part the hair" in desk.after(3) and not desk.step.done
    assert "P4 noisy" in desk.step.head.map.accessibleDescription()
    press(desk.step, "Reseat it")
    assert "Every electrode is good" in desk.after(3) and desk.step.done
    visit.disconnect()
    assert "Connect first" in desk.after(0) and not desk.step.done


def test_a_preset_names_unnamed_channels_and_a_wrong_unit_is_undone(visit, desk):
    desk.open(SignalStep, channels=tuple(f"Ch{n}" for n in range(1, 6)))
    assert "Name the channels to see them" in desk.after(3)
    for unit, outcome in (("Nanovolts", "No electrode is good"), ("Microvolts", "Every electrode")):
        press(desk.step, "Name the channels")
        (dialog,) = [own for own in desk.step.findChildren(MontageDialog) if own.isVisible()]
        assert dialog.unit.currentData() == visit.settings.montage.scale
        dialog.preset.setCurrentText("Muse")
        texts = [dialog.unit.itemText(index) for index in range(dialog.unit.count())]
        dialog.unit.setCurrentText(next(text for text in texts if text.startswith(unit)))
        press(dialog, "Use these names")
        desk.after(0.5)
        assert outcome in desk.after(3)
        assert visit.signal_info().eeg_channels == ("TP9", "AF7", "AF8", "TP10")
        assert visit.signal_info().auxiliary == ("Ch5",)


def test_the_dialog_stays_open_on_a_repeated_name_or_without_eeg(qtbot):
    dialog = MontageDialog(SignalInfo(("Cz", "Pz"), 256), 1.0)
    qtbot.addWidget(dialog)
    dialog.show()
    dialog.names[1].setText("cz")
    press(dialog, "Use these names")
    assert dialog.isVisible() and "both called Cz" in dialog.problem.text()
    dialog.names[1].setText("Oz")
    for tick in dialog.is_eeg:
        tick.setChecked(False)
    press(dialog, "Use these names")
    assert dialog.isVisible() and "at least one" in dialog.problem.text()


def test_no_electrode_hides_another_on_the_head():
    assert list(places(["O1", "O9", "Ch3", "Cz"])) == ["O1", "Cz"]


def test_the_latency_step_finds_the_sensor_and_tells_its_delay(visit, desk):
    desk.open(LatencyStep, photodiode_delay_s=0.014)
    press(desk.step, "Measure")
    assert "Timing the screen" in desk.after(5)
    assert "light comes 14 ms after its marker" in desk.after(18) and desk.step.done
