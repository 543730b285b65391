import json
import os
import subprocess
import sys
import uuid

import pyxdf
from PyQt6.QtWidgets import QFileDialog

from hardware.sources.lsl import LslSource

COMPETITION = ("train1", "train2", "train3", "train4", "test1", "test2")


def test_clicking_through_the_console_spells_the_word_in_a_real_window(xvfb, pytestconfig):
    walked = subprocess.run(
        [sys.executable, "-m", "tests.app.console.speller_walk"],
        env={**os.environ, **xvfb},
        cwd=pytestconfig.rootpath,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert walked.returncode == 0, walked.stderr
    result = json.loads(walked.stdout)
    assert (result["text"], result["processes"]) == ("HI", 3)
    assert result["display"]["platform"] == "xcb"


def test_real_eeg_replayed_over_lsl_is_calibrated_on_and_spelled(operator, data, evoke):
    files = [data / "p300-competition" / f"{name}.edf" for name in COMPETITION]
    name, visit, watch = f"test-{uuid.uuid4()}", operator.visit, operator.console.step("watch")
    command = [sys.executable, "-m", "app.cli", "replay", *files, "--name", name, "--speed", "25"]
    operator.console.go_to("connect")
    with subprocess.Popen(command) as replay:
        try:
            visit.connect(lambda: LslSource(name, timeout_s=60))
            operator.wait_for("64 EEG channels at 240 Hz")
            operator.click("Watch a recording")
            watch.letters.setValue(12)
            operator.click("Start playback")
            operator.wait_for("of 6 right", 90)
            operator.click("Stop")
            operator.wait_until(lambda: not visit.busy)
        finally:
            replay.terminate()
    assert watch.text.text.text() == "HAMPIE"
    assert visit.model("p300").scores["letters"] == 12
    decoded = evoke("decode", visit.run.path, "--model", visit.models["p300"].path, "--json")
    assert decoded.json["text"] == "HAMPIE"
    assert {s["info"]["channel_count"][0] for s in pyxdf.load_xdf(visit.run.path)[0]} >= {"64"}


def test_a_recording_opened_in_the_console_is_spelled(launch, data, monkeypatch):
    operator = launch()
    operator.click("without a profile")
    files = [
        str(data / "p300-competition" / f"{name}.edf") for name in ("train1", "train2", "test1")
    ]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (files, ""))
    operator.click("Watch a recording")
    operator.click("Open recordings")
    operator.wait_for("9 cued letters")
    operator.console.step("watch").speed.setCurrentText("20×")
    operator.click("Start playback")
    operator.wait_for("of 3 right")
    assert operator.console.step("watch").text.text.text() == "HAM"


def test_spelling_before_connecting_says_what_to_do(launch):
    operator = launch()
    operator.click("5  Spell")
    operator.click("Start spelling")
    operator.wait_for("Connect first")
    assert not operator.visit.running
