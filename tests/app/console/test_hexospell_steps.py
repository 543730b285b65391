from argparse import ArgumentParser

import numpy as np
import pytest

from app.cli import report
from app.protocols.hexospell.state import HexWriting
from app.protocols.writing import Writing
from app.report.hexospell import recording_facts
from app.session import hexospell, profiles
from app.session.demo import run_until
from app.session.run import Phase
from app.session.settings import Settings
from hardware.formats.reading import ReadOptions, read_recording
from hardware.sources.simulator.subject import Subject
from processing.recording import Chunk
from tests.app.session.hexospell_rig import calibrated, copied
from tests.app.session.virtual import connect, settle, wait

CAP = {"strength": 2.0, "channels": ("C3", "C1", "Cz", "C4"), "rate_hz": 128.0}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    settings = Settings().changed("imagery.trials_per_class", 10)
    return calibrated(tmp_path_factory.mktemp("hexagons"), Subject(**CAP), settings)


@pytest.fixture
def operator(launch, model):
    made = launch()
    made.console.choose("hexospell")
    connect(made.visit, seed=1, **CAP)
    made.visit.take_model(model)
    return made


def test_a_word_is_copied_across_a_pause_and_its_replay_writes_the_same(operator):
    console, visit = operator.console, operator.visit
    console.go_to("use")
    console.step("use").goal.setText("hi")
    operator.click("Start spelling")
    wait(visit, 5.0)
    visit.pause()
    wait(visit, 2.0)
    visit.resume()
    settle(visit)
    assert visit.state(HexWriting).text == "HI"
    recording = read_recording(visit.recordings[-1])
    assert dict(recording_facts(recording))["Written"] == "HI"
    console.go_to("watch")
    console.step("watch")._read(visit.recordings[-1:], ReadOptions())
    operator.wait_for("4 hexagons chosen")
    operator.click("Start playback")
    operator.wait_until(lambda: visit.run.task.name == "replay" and not visit.busy)
    operator.wait_for("Written at the time: HI")
    assert visit.state(HexWriting).text == visit.state(HexWriting).recorded == "HI"


def test_the_writer_deletes_a_wrong_letter(operator):
    visit = operator.visit
    protocol = hexospell.write(visit, Writing(goal=("A",), symbols=("B",))).protocol
    settle(visit)
    assert protocol.draft.text == "A"
    assert protocol.figures()["accuracy"] == 1


def test_free_writing_goes_on_from_a_text_is_saved_and_spoken_and_rest_adds_nothing(operator):
    visit = operator.visit
    visit.simulator.intend("o")
    conversation = hexospell.write(visit, Writing(symbols=("N",)))
    run_until(visit, lambda: conversation.speech, 120)
    wait(visit, 15.0)
    assert [own.text for own in conversation.protocol.actions] == ["No"]
    assert conversation.text_path.read_text() == conversation.protocol.draft.text == "NO"


def chosen(visit):
    visit.stop()
    run_until(visit, lambda: not visit.busy)
    markers = read_recording(visit.recordings[-1]).markers
    return [own.text.removeprefix("hex/chosen ") for own in markers if "hex/chosen" in own.text]


def test_a_wrong_group_is_left_by_the_sixth_hexagon_and_nothing_is_written(operator):
    visit = operator.visit
    visit.simulator.intend("a")
    protocol = hexospell.write(visit, Writing()).protocol
    run_until(visit, lambda: protocol.state.view.stage == "chosen", 60)
    visit.simulator.intend("f")
    run_until(visit, lambda: protocol.draft.text, 120)
    assert chosen(visit) == ["A B C D E", "<groups>", "F G H I J", "F"]


def test_a_lost_signal_takes_back_a_half_grown_arrow(operator, monkeypatch):
    visit = operator.visit
    protocol, read = hexospell.copy(visit, "A").protocol, visit.simulator.read
    run_until(visit, lambda: protocol.state.view.length > 0.5, 60)
    with monkeypatch.context() as unplugged:
        unplugged.setattr(visit.simulator, "read", lambda wait_s: (read(0), Chunk.of_markers(4))[1])
        wait(visit, 6.0)
        assert visit.run.phase is Phase.PAUSED
    run_until(visit, lambda: protocol.state.view.stage != "wait", 60)
    assert protocol.state.view.length < 0.2
    run_until(visit, lambda: protocol.finished, 60)
    assert chosen(visit) == ["A B C D E", "A"]


@pytest.mark.parametrize("value_uv", [np.nan, 0.0])
@pytest.mark.parametrize("channel", ["C3", "Cz"])
def test_a_dead_channel_chooses_nothing_for_a_resting_writer(
    operator, monkeypatch, channel, value_uv
):
    visit, read = operator.visit, operator.visit.simulator.read

    def spoiled(wait_s):
        chunk = read(wait_s)
        chunk.samples_uv[CAP["channels"].index(channel)] = value_uv
        return chunk

    protocol = hexospell.write(visit, Writing()).protocol
    run_until(visit, lambda: protocol.state.view.stage == "steer", 60)
    monkeypatch.setattr(visit.simulator, "read", spoiled)
    wait(visit, 12.0)
    assert visit.run.phase is Phase.RUNNING
    assert chosen(visit) == []


def test_without_a_response_the_word_is_not_written_and_the_report_says_why_it_has_no_model(
    tmp_path, model
):
    subject = Subject(**CAP | {"strength": 0.0})
    settings = Settings().changed("hexospell.patience_s", 20)
    protocol, path = copied(tmp_path, subject, model, "HI", settings)
    assert protocol.finished
    assert protocol.state.correct == 0
    report.configure(parser := ArgumentParser())
    outcome = report.run(parser.parse_args([str(path), "-o", str(tmp_path / "report.html")]))
    (warning,) = outcome.data["warnings"]
    assert "Hex-o-Spell has no cues" in warning


def test_copying_leaves_the_unfinished_free_text_to_go_on_from(operator, model):
    visit, profile = operator.visit, profiles.create_profile("P01")
    profile.update(unfinished=list("DEAR_SON"))
    visit.welcome(profile, profile.folder, visit.settings)
    connect(visit, seed=1, **CAP)
    visit.take_model(model)
    hexospell.copy(visit, "A")
    settle(visit)
    assert visit.state(Writing).text == "A"
    operator.console.go_to("use")
    operator.click("Go on from “DEAR SON”")
    assert (visit.state(Writing).text, visit.state(Writing).goal) == ("DEAR SON", ())
