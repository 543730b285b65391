import pytest

from stimuli.display import sprites
from stimuli.matrix import keys
from tests.benchmarks.speed._scene_scripts import SCRIPTS, frames
from tests.stimuli.pixels import painted

pytestmark = pytest.mark.usefixtures("qapp")
SIZE = (320, 180)


@pytest.mark.parametrize("name", SCRIPTS)
def test_painting_ahead_leaves_no_trace(name):
    scene, _ = frames(SCRIPTS[name])
    before = scene.appearance()
    assert (painted(scene.paint, size=SIZE) == painted(scene.paint, size=SIZE)).all()
    assert scene.appearance() == before


def test_no_picture_is_made_for_a_flash_even_if_unchanged_frames_are_not_painted(monkeypatch):
    made = []
    monkeypatch.setattr(keys, "blank", lambda *size: made.append(size) or sprites.blank(*size))
    scene, timeline = frames(SCRIPTS["the matrix, writing with suggestions"])
    painted(scene.paint, size=SIZE)
    shown, made_for_flashes, made_otherwise = None, [], 0
    for frame, commands in enumerate(timeline):
        made.clear()
        for command in commands:
            scene.handle(command)
        scene.advance(frame)
        if shown != (shown := scene.appearance()):
            painted(scene.paint, size=SIZE)
        if scene.stimulus_on():
            made_for_flashes.append(len(made))
        else:
            made_otherwise += len(made)
    assert set(made_for_flashes) == {0} and made_otherwise > 50
