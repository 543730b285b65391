"""The speaker, on an imitation of Qt's sound, since a test machine may have no output."""

import sys
import threading
import wave
from queue import SimpleQueue
from types import SimpleNamespace

import numpy as np
import pytest
from PyQt6.QtCore import QObject, pyqtSlot

from assets.sounds import SOUNDS, write_sound
from processing.markers import Marker
from stimuli.display.speaker import Speaker
from stimuli.spaceship.commands import Rules
from stimuli.spaceship.scene import SpaceshipScene

pytestmark = pytest.mark.usefixtures("qapp")
GAME_SOUNDS = SpaceshipScene(None, Rules()).sounds()


def multimedia(outputs, effect=None):
    devices = SimpleNamespace(audioOutputs=lambda: outputs)
    return SimpleNamespace(QMediaDevices=devices, QSoundEffect=effect)


def test_a_stuck_sound_system_does_not_hold_up_the_caller(monkeypatch):
    heard, unstuck = SimpleQueue(), threading.Event()

    class Effect(QObject):
        def setSource(self, url):
            self.name = url.fileName()

        @pyqtSlot()
        def play(self):
            heard.put((self.name, unstuck.wait(30)))

    monkeypatch.setitem(sys.modules, "PyQt6.QtMultimedia", multimedia(["speakers"], Effect))
    monkeypatch.setattr("stimuli.display.speaker.PATIENCE_S", 60)
    speaker = Speaker(GAME_SOUNDS)
    assert speaker.wait_until_loaded() == ()
    speaker.play(Marker(0, text) for text in ("game/fire", "game/start", "game/hit", "game/end"))
    unstuck.set()
    played = [heard.get(timeout=60) for _ in range(3)]
    speaker.close()
    assert played == [("shot.wav", True), ("hit.wav", True), ("finish.wav", True)]


@pytest.mark.parametrize(("module", "why"), [(None, "does not load"), (multimedia([]), "speakers")])
def test_without_sound_it_says_why_and_goes_on(monkeypatch, module, why):
    monkeypatch.setitem(sys.modules, "PyQt6.QtMultimedia", module)
    speaker = Speaker(GAME_SOUNDS)
    (warning,) = speaker.wait_until_loaded()
    speaker.play([Marker(0, "game/fire")])
    speaker.close()
    assert why in warning


@pytest.mark.parametrize("name", SOUNDS)
def test_a_sound_is_audible_and_neither_clips_nor_clicks(tmp_path, name):
    write_sound(name, tmp_path / "sound.wav")
    with wave.open(str(tmp_path / "sound.wav")) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), np.int16) / 32768
    assert 0.1 < abs(samples).max() < 0.7
    assert abs(np.diff(samples, prepend=0, append=0)).max() < 0.1
