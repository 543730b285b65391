import pytest

from app.protocols.hexospell.state import HexWriting
from app.protocols.writing import Writing
from app.report.hexospell import recording_facts
from app.session import hexospell
from app.session.demo import run_until
from app.session.settings import Settings
from hardware.formats.reading import read_recording
from hardware.sources.replay import ReplaySource
from hardware.sources.simulator.subject import Subject
from tests.app.session.hexospell_rig import calibrated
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
    visit.connect(lambda: ReplaySource([recording], visit.rig.clock, 20))
    run_until(visit, lambda: not visit.busy)
    hexospell.follow(visit)
    settle(visit)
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
