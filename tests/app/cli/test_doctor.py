import os
import shutil
import sys
import uuid
from types import SimpleNamespace

import pylsl
import pytest

from app.cli import doctor

CHECKS = ["display", "vsync", "lsl", "sound", "speech", "disk"]


@pytest.fixture(autouse=True)
def one_speaker(monkeypatch):
    monkeypatch.setattr(doctor, "SOUND_PROBE", "print(1)")


def test_without_a_display_all_is_checked_and_nothing_is_searched_or_left(
    evoke, evoke_home, monkeypatch
):
    monkeypatch.undo()
    monkeypatch.setenv("EVOKE_HOME", str(evoke_home))
    monkeypatch.setattr(pylsl, "resolve_streams", lambda *_: pytest.fail("it searched"))
    found = evoke("doctor", "--json").json
    assert list(found) == CHECKS
    statuses = [found[name]["status"] for name in ("display", "vsync", "lsl")]
    assert statuses == ["warning", "warning", "ok"]
    assert os.environ["LSLAPICFG"] in found["lsl"]["message"]
    assert "unexpected" not in found["sound"]["message"]
    assert found["speech"]["status"] == "ok"
    assert str(evoke_home) in found["disk"]["message"]
    assert not list(evoke_home.parent.iterdir())


def test_a_virtual_screen_is_measured_and_found_to_lack_vsync(evoke, xvfb, monkeypatch):
    for name, value in xvfb.items():
        monkeypatch.setenv(name, value)
    found = evoke("doctor", "--json", "--screen", "HDMI-9").json
    assert (found["display"]["status"], found["vsync"]["status"]) == ("ok", "warning")
    assert "paced by the clock" in found["vsync"]["message"]
    assert "HDMI-9 is not connected" in found["vsync"]["message"]


def test_streams_are_listed_when_asked_for(evoke):
    name = uuid.uuid4().hex
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo(name, "EEG", 1, 250, "float32", name))
    assert (
        f"'{name}' ('EEG', 250 Hz)"
        in evoke("doctor", "--streams", "--json").json["streams"]["message"]
    )
    del outlet


def test_a_data_folder_that_cannot_be_written_is_a_problem(evoke, evoke_home):
    evoke_home.write_text("a file")
    ran = evoke("doctor")
    assert ran.status == 1
    assert "Problem" in ran.out and "EVOKE_HOME" in ran.out


def test_a_nearly_full_disk_is_warned_of(evoke, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=50_000_000))
    assert "Only 0.05 GB" in evoke("doctor", "--json").json["disk"]["message"]


def test_liblsl_that_does_not_load_has_a_remedy_and_stops_no_other_check(evoke, monkeypatch):
    monkeypatch.setitem(sys.modules, "pylsl", None)
    found = evoke("doctor", "--json").json
    assert "pip install" in found["lsl"]["message"]
    assert found["sound"]["status"] == "ok"


@pytest.mark.parametrize(
    ("probe", "said"),
    [("print(0)", "Connect speakers"), ("raise ImportError('libpulse.so.0')", "(libpulse.so.0)")],
)
def test_missing_sound_is_only_a_warning(evoke, monkeypatch, probe, said):
    monkeypatch.setattr(doctor, "SOUND_PROBE", probe)
    sound = evoke("doctor", "--json").json["sound"]
    assert sound["status"] == "warning" and said in sound["message"]


def test_a_machine_without_any_voice_is_told_what_to_install(evoke, monkeypatch):
    monkeypatch.setattr("stimuli.speech.system.program", lambda _: ["absent-python"])
    monkeypatch.setenv("PATH", "")
    speech = evoke("doctor", "--json").json["speech"]
    assert speech["status"] == "warning" and "install espeak-ng" in speech["message"]
