import wave
from pathlib import Path

import pyxdf


def test_the_demo_writes_the_text_and_its_recording_decodes_to_the_same(evoke):
    result = evoke("demo", "--text", "hi there", "--seed", 3, "--json").json
    assert result["text"] == "HI_THERE"
    assert 8 * 2.5 < result["seconds"] < 8 * 35
    decoded = evoke("decode", result["recording"], "--model", result["model"], "--json").json
    assert decoded["text"] == result["text"]
    assert result["sentence"].lower() == "i would like some water"
    assert result["suggestions"] >= 1
    assert result["corrections"] >= 1
    with wave.open(result["speech"]) as speech:
        assert speech.getnframes() / speech.getframerate() > 0.8
    assert len(pyxdf.load_xdf(result["recording"])[0]) >= 2
    assert "simulated" in Path(result["report"]).read_text(encoding="utf-8").lower()


def test_a_text_that_the_matrix_cannot_write_is_refused(evoke):
    ran = evoke("demo", "--headless", "--text", "100%")
    assert ran.status == 2
    assert "no key for % 0" in ran.err


def test_the_game_demo_hits_eight_targets_and_its_recording_decodes(evoke):
    result = evoke("demo", "game", "--seed", 1, "--json").json
    assert result["hits"] == 8
    windows = evoke("decode", result["recording"], "--model", result["model"], "--json").json
    assert {window["command"] for window in windows["windows"]} == {None, "6", "10", "15"}
    assert Path(result["report"]).stat().st_size > 10_000
