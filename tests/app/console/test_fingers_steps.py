from pathlib import Path

import numpy as np
import pytest
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QApplication

from app.console.activities.fingers.panels import PredictionPanel
from app.console.activities.fingers.picker import TargetList
from app.protocols.fingers.following import HandState
from app.protocols.fingers.hand import fingers_of
from app.report.fingers import recording_facts
from app.session.fingers import CorrelationCheck
from hardware.formats.reading import AS_STORED, read_recording
from hardware.formats.writing import write_recording
from hardware.sources.simulator.ecog import SimulatedEcog
from processing.fingers import offline
from processing.fingers.recorded import recorded_traces
from tests.app.session.virtual import settle, wait
from tests.processing.fingers.glove import plain_recording
from tests.released import EARLIEST

STORED = EARLIEST / "fingers" / "fingers.model"


@pytest.fixture
def operator(launch):
    made = launch()
    made.visit.connect(lambda: SimulatedEcog(2.0, 1, made.visit.rig.clock))
    settle(made.visit)
    made.console.choose("fingers")
    made.console.go_to("calibrate")
    made.console.refresh()
    return made


def test_targets_stand_for_fingers_by_name_and_otherwise_in_order():
    assert fingers_of(["string", "Left_THUMB", "x"]) == {"thumb": 1, "index": 0, "middle": 2}


def test_the_operator_ticks_the_targets_and_calibrates(operator):
    targets, visit = operator.console.step("calibrate").targets, operator.visit
    for row in (1, 2, 3):
        targets.item(row).setCheckState(Qt.CheckState.Unchecked)
    operator.set("fingers.calibration_trials", 10)
    operator.set("fingers.cue_s", 1.5)
    operator.set("fingers.rest_s", 1.0)
    operator.click("Start calibration")
    settle(visit)
    operator.wait_for("Good: the prediction follows the movement", 5)
    assert visit.model("fingers").settings["targets"] == ["Thumb", "Little"]
    assert "simulated" in operator.read()


def test_a_paused_trial_is_done_again_and_a_replay_agrees(operator):
    console, visit = operator.console, operator.visit
    visit.open_model(STORED)
    operator.click("Move")
    operator.set("fingers.trials", 2)
    operator.click("Start the movements")
    wait(visit, 6.5)
    visit.pause()
    wait(visit, 1.0)
    visit.resume()
    settle(visit)
    operator.wait_for("moved most in 2 of 2 trials", 5)
    assert visit.run.task.protocol.figures()["bits_per_minute"] == pytest.approx(15 * np.log2(5))
    true, predicted = console.step("use").findChild(PredictionPanel).curves[0]
    assert len(true.yData) == len(predicted.yData) > 200

    recording = read_recording(visit.recordings[-1])
    assert sum(own.kind == "fingers" for own in recording.markers) == 3
    assert recording_facts(recording)[-1][1] == "2 / 2"
    live, again = recorded_traces(recording), offline.traces_of([recording], visit.model("fingers"))
    same = np.searchsorted(again.times_s, live.times_s - 0.01)
    assert live.predicted == pytest.approx(again.predicted[:, same], abs=0.002)

    console.go_to("watch")
    console.step("watch")._read(visit.recordings[-1:], AS_STORED)
    settle(visit)
    operator.click("Start playback")
    settle(visit)
    assert visit.run.task.name == "replay"
    assert (visit.state(HandState).hits, visit.state(HandState).trials) == (2, 2)


def test_the_operator_picks_a_recordings_targets(operator, tmp_path):
    def pick():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(TargetList).item(0).setCheckState(Qt.CheckState.Checked)
        dialog.accept()

    write_recording(plain_recording(seconds=30), tmp_path / "grip.csv")
    QTimer.singleShot(0, pick)
    operator.console.step("calibrate")._train([tmp_path / "grip.csv"], AS_STORED)
    settle(operator.visit)
    assert operator.visit.model("fingers").settings["targets"] == ["Grip"]


@pytest.mark.parametrize(
    ("fresh", "stored", "advice"),
    [
        (0.75, 0.8, "keep"),
        (0.5, 0.8, "top up"),
        (0.3, 0.8, "recalibrate"),
        (0.1, 0.1, "recalibrate"),
    ],
)
def test_a_check_sets_todays_correlation_against_the_calibrations(fresh, stored, advice):
    assert CorrelationCheck(Path(), fresh, stored).advice == advice
