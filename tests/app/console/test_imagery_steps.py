import subprocess
import sys
import uuid
from dataclasses import replace
from itertools import groupby

import numpy as np

from app.console.activities.imagery.panels import BarPanel
from app.protocols.imagery.bar import Practice
from hardware.formats.reading import read_recording
from hardware.formats.writing import write_recording
from hardware.sources.lsl import LslSource
from hardware.sources.simulator.subject import Subject
from processing.channels import channel_rows
from processing.imagery import offline
from processing.paradigms import Options
from processing.recording import Recording
from tests.app.session.imagery_rig import cued_recording
from tests.app.session.virtual import connect

FISTS = ("--marker", "T1=imagery/left", "--marker", "T2=imagery/right")


def excerpt(source, seconds, path):
    """The start of a recording, from the nine electrodes around the motor cortex."""
    whole, channels = (
        read_recording(source),
        ("FC3", "FCz", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"),
    )
    kept = whole.times_s < whole.times_s[0] + seconds
    part = Recording(
        replace(whole.info, channels=channels),
        whole.samples_uv[channel_rows(channels, whole.info)][:, kept],
        whole.times_s[kept],
        tuple(
            own for own in whole.markers if own.time_s + own.duration_s < whole.times_s[kept][-1]
        ),
    )
    return write_recording(part, path)


def test_the_operator_chooses_the_classes_and_runs_the_training(launch):
    operator = launch()
    console, visit = operator.console, operator.visit
    cap = {"strength": 3.0, "channels": ("C3", "Cz", "C4"), "rate_hz": 128.0}
    connect(visit, seed=1, **cap)
    console.choose("imagery")
    console.go_to("calibrate")
    operator.click("Left hand")
    assert "at least two" in operator.read()
    operator.click("Feet")
    assert visit.settings.imagery.classes == ("right", "feet")
    recording = cued_recording(Subject(**cap), ("right", "feet"), 20)
    visit.take_model(offline.calibrate([recording], Options("csp")))
    operator.click("Train  →")
    operator.set("imagery.training_trials", 2)
    operator.click("Start training")
    operator.wait_for("2 of 2 correct")
    operator.wait_until(lambda: not visit.busy)
    assert "Command:" not in operator.read()

    console.choose("hexospell")  # It needs rest too, which this model lacks.
    assert "Calibrate again for Hex-o-Spell" in operator.read()
    console.step("use").next_action().click()
    assert "Calibrate again for Hex-o-Spell" in operator.read()
    assert console.step("calibrate").next_action().text() == "Start calibration"


def test_real_imagery_over_lsl_moves_the_bar_with_the_labels_of_decode(
    operator, data, evoke, tmp_path
):
    folder = data / "imagery-physionet"
    train = excerpt(folder / "S007R04.edf", 125, tmp_path / "train_raw.fif")
    path = excerpt(folder / "S007R12.edf", 23, tmp_path / "test_raw.fif")
    model, name, visit = tmp_path / "s7.model", f"test-{uuid.uuid4()}", operator.visit
    command = [sys.executable, "-m", "app.cli", "replay", path, "--name", name, "--speed", "10"]
    looks = []

    def bar_came_to_rest():
        looks.append(operator.console.step("watch").findChild(BarPanel).mirror.look)
        state = visit.state(Practice)
        return len(state.attempts) == 2 and "No signal is coming" in operator.read()

    with subprocess.Popen([*command, *FISTS]) as replay:
        try:
            assert evoke("calibrate", train, "-o", model, *FISTS).status == 0
            windows = evoke("decode", path, "--model", model, "--json").json["windows"]
            visit.open_model(model)
            operator.console.choose("imagery")
            operator.console.go_to("connect")
            visit.connect(lambda: LslSource(name, timeout_s=60))
            operator.click("Watch a recording")
            operator.click("Start playback")
            operator.wait_until(bar_came_to_rest, 40)
            operator.click("Stop")
            operator.wait_until(lambda: not visit.busy)
        finally:
            replay.terminate()
    live = read_recording(visit.run.path)
    controls = [marker for marker in live.markers if marker.kind == "control"]
    labels = [max(own.fields, key=own.fields.get) for own in controls]
    assert labels == [own["label"] for own in windows]
    assert set(labels) == {"left", "right"}
    times_s = [own.time_s - live.times_s[0] for own in controls]
    np.testing.assert_allclose(times_s, [own["time"] for own in windows], atol=0.02)
    scores = [own["scores"]["left"] for own in windows]
    np.testing.assert_allclose([own.fields["left"] for own in controls], scores, atol=1e-3)
    # A busy machine may stall the decoder, which ends a command and then gives it again.
    commands = dict(
        zip([own.time_s for own in controls], [w["command"] for w in windows], strict=True)
    )
    given = {(m.time_s, m.value) for m in live.markers if m.kind == "command" and m.value != "none"}
    begun = {next(same) for on, same in groupby(commands.items(), lambda own: own[1]) if on}
    assert set() < begun <= given <= set(commands.items())
    assert len({tuple(look.lengths.values()) for look in looks}) > 2
    assert [own.cue for own in visit.state(Practice).attempts] == [
        {"T1": "left", "T2": "right"}[own.text]
        for own in read_recording(path).markers
        if own.text != "T0"
    ]
