import subprocess
import sys
import uuid
from itertools import groupby

import numpy as np

from app.protocols.game import Flight
from hardware.formats.reading import read_recording
from hardware.sources.lsl import LslSource


def test_nothing_flickers_until_the_screening_question_is_answered_with_no(launch):
    operator = launch()
    operator.click("without a profile")
    operator.connect_simulator(1)
    operator.click("Check the signal")
    operator.console.choose("ssvep")
    operator.click("Calibrate  →")
    operator.answer("Yes, or unsure")
    operator.click("Start calibration")
    operator.wait_for("Ask a physician")
    assert operator.visit.run is None
    operator.answer("No, never")
    operator.click("Start calibration")
    operator.wait_for("of 32 at most")


def test_real_eeg_over_lsl_flies_the_ship_with_the_commands_of_decode(
    operator, data, evoke, tmp_path
):
    train, test = (data / "ssvep-kalunga" / f"s03_{part}_raw.fif" for part in ("train", "test"))
    model, name, visit = tmp_path / "s03.model", f"test-{uuid.uuid4()}", operator.visit
    assert evoke("calibrate", train, "-o", model).status == 0
    offline = evoke("decode", test, "--model", model, "--json").json["windows"]
    visit.open_model(model)
    operator.console.choose("ssvep")
    command = [sys.executable, "-m", "app.cli", "replay", test, "--name", name, "--speed", "8"]
    operator.console.go_to("connect")
    with subprocess.Popen(command) as replay:
        try:
            visit.connect(lambda: LslSource(name, timeout_s=60))
            operator.click("Watch a recording")
            operator.click("Start playback")
            operator.wait_for("The signal is lost", 80)
            operator.click("Stop")
            operator.wait_until(lambda: not visit.busy)
        finally:
            replay.terminate()
    live = read_recording(visit.run.path)
    given = [marker for marker in live.markers if marker.kind == "command"]
    changes = [next(same) for _, same in groupby(offline, lambda window: window["command"])][1:]
    assert [marker.value for marker in given] == [own["command"] or "none" for own in changes]
    given_s = [marker.time_s - live.times_s[0] for marker in given]
    np.testing.assert_allclose(given_s, [own["time"] for own in changes], atol=0.02)
    headings = {m.fields["heading_deg"] for m in live.markers if m.text.startswith("game/view")}
    assert len(headings) > 10
    assert visit.state(Flight).shots > 0
