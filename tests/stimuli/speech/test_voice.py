"""Real synthesisers, and an imitation of the player, since a test machine may have no output."""

import os
import sys
import wave

import numpy as np
import pytest

from stimuli.speech import Spoken, Voice, piper, system, voice
from stimuli.speech.programs.piper_server import MODEL, REPOSITORY


def imitate(monkeypatch, module, code):
    monkeypatch.setattr(module, "program", lambda _: [sys.executable, "-S", "-c", code])


@pytest.fixture(autouse=True)
def no_output(monkeypatch):
    imitate(monkeypatch, voice, "")


def heard(spoken):
    """The file's seconds, and its RMS as a share of full scale."""
    with wave.open(str(spoken.path)) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), np.int16) / 32768
        return len(samples) / file.getframerate(), samples.std()


@pytest.mark.parametrize("bare", [False, True])
def test_speech_that_cannot_be_played_is_kept_privately(tmp_path, monkeypatch, bare):
    if bare:
        pytest.importorskip("espeakng_loader")
        monkeypatch.setenv("PATH", "")
    french = Voice("fr", folder=tmp_path / "new" / "é")
    short, long = french.say("Oui"), french.say("J'aimerais un verre d'eau, s'il vous plaît.")
    assert not long.aloud and "speakers" in long.problem and str(long.path) in long.problem
    assert set(long.path.parent.iterdir()) == {short.path, long.path}
    assert heard(long)[0] > 2 * heard(short)[0] and heard(long)[1] > 0.02
    if os.name == "posix":
        assert not any(path.stat().st_mode & 0o077 for path in (long.path, tmp_path / "new"))


def test_what_is_played_leaves_no_file(tmp_path, monkeypatch):
    imitate(monkeypatch, voice, "import sys, wave; wave.open(sys.argv[1]); print('played')")
    assert Voice(folder=tmp_path).say("Yes") == Spoken(True, None, None)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("code", "why"), [("1/0", "division"), ("while 1: 0", "no answer")])
def test_a_player_that_crashes_or_hangs_loses_nothing(tmp_path, monkeypatch, code, why):
    imitate(monkeypatch, voice, code)
    monkeypatch.setattr(system, "duration_s", lambda _: 0.1)
    monkeypatch.setattr(voice, "PLAYER_PATIENCE_S", 0.1 if why == "no answer" else 60)
    spoken = Voice(folder=tmp_path).say("Yes")
    assert why in spoken.problem and heard(spoken)[1] > 0.02


@pytest.mark.parametrize("text", ["--version", "$(true)", "\0hello\ud800", "<!-- hello -->"])
def test_text_that_looks_like_a_command_is_spoken(tmp_path, text):
    assert heard(Voice(folder=tmp_path).say(text))[1] > 0.02


def test_brackets_are_not_taken_for_phonemes(tmp_path):
    english = Voice(folder=tmp_path)
    assert heard(english.say("[[1234]]"))[0] > 0.8 * heard(english.say("1234"))[0]


def test_the_alarm_is_long_and_loud_and_needs_no_voice(tmp_path):
    seconds, strength = heard(Voice("zz", folder=tmp_path).alarm())
    assert seconds > 3 and strength > 0.5


def test_what_cannot_be_done_is_told_rather_than_raised(tmp_path):
    (tmp_path / "file").touch()
    for spoken, why in (
        (Voice(folder=tmp_path).say(" \n"), "nothing to say"),
        (Voice("zz", folder=tmp_path).say("Yes"), "no voice"),
        (Voice(folder=tmp_path / "file").say("Yes"), "neither played nor saved"),
    ):
        assert (spoken.aloud, spoken.path) == (False, None) and why in spoken.problem


@pytest.mark.parametrize(
    ("language", "installed", "why"),
    [("fr", True, "only English"), ("en", False, "pip install"), ("en", True, "Piper failed")],
)
def test_the_system_speaks_where_piper_cannot(tmp_path, monkeypatch, language, installed, why):
    monkeypatch.setattr(voice, "piper_installed", lambda: installed)
    imitate(monkeypatch, piper, "1/0")
    spoken = Voice(language, "piper", folder=tmp_path).say("Yes")
    assert why in spoken.problem and heard(spoken)[1] > 0.02


def test_piper_loads_once_and_speaks_offline(tmp_path, monkeypatch):
    if not piper.piper_installed():
        pytest.skip("the speech extra is not installed")
    from huggingface_hub import try_to_load_from_cache

    if not isinstance(try_to_load_from_cache(REPOSITORY, MODEL), str):
        pytest.skip("Piper's voice has not been downloaded")
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setattr(system, "synthesise", lambda *_: pytest.fail("the system spoke"))
    natural = Voice(engine="piper", folder=tmp_path)
    short = natural.say("Yes.")
    monkeypatch.setattr(piper, "program", lambda _: pytest.fail("it loaded again"))
    long = natural.say("I would like a glass of water, please.")
    assert heard(long)[0] > 1.5 * heard(short)[0] and heard(long)[1] > 0.02


def test_macos_gets_an_ordinary_voice_of_the_language(tmp_path, monkeypatch):
    calls = []

    def say(command, _patience_s, text=""):
        calls.append((command, text))
        return "Albert   en_US  # Hi\nEddy (French (France)) fr_FR  # Salut\nDaniel  en_GB  # Hi\n"

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(system, "run", say)
    monkeypatch.setattr(system, "duration_s", lambda _: 1.0)
    for language, name in (("en", "Daniel"), ("fr", "Eddy (French (France))")):
        assert system.synthesise("-x", language, tmp_path / "a.wav") == "macOS"
        assert calls[-1][0][:3] == ["say", "-v", name] and calls[-1][1] == "-x"
