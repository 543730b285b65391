import pytest
from PyQt6.QtGui import QImage, QPainter

from stimuli.cursor.commands import Message, Serve, Steer
from stimuli.cursor.scene import CursorScene
from stimuli.errors import DisplayError


def served(refresh_hz=60.0):
    scene = CursorScene()
    scene.begin(refresh_hz)
    scene.handle(Serve(1, 2, 2, 1.0, 4.0))
    return scene


def marked(scene, frames):
    return [(frame, marker.text) for frame in frames for marker in scene.advance(frame)]


@pytest.mark.parametrize("hz", [60, 144])
def test_the_ball_crosses_at_constant_speed_even_if_frames_are_dropped(hz):
    scene = served(hz)
    assert marked(scene, range(0, 2 * hz + 1, 2)) == [
        (0, "cursor/ready targets=2"),
        (0, "cue/2"),
        (hz, "cursor/launch ball=1 targets=2 seconds=4"),
    ]
    assert scene.appearance().share == pytest.approx(0.25)
    assert marked(scene, range(4 * hz, 6 * hz)) == [(5 * hz, "cursor/edge")]


def test_a_message_aborts_the_flight():
    scene = served()
    marked(scene, range(100))
    scene.handle(Message("Paused"))
    assert marked(scene, range(100, 400)) == [(100, "trial/abort")]


def test_a_foreign_command_is_refused():
    with pytest.raises(DisplayError, match="str"):
        served().handle("fly")


def test_a_lowered_ball_is_painted_level_with_the_bottom_target(qapp):
    scene, image = served(), QImage(800, 600, QImage.Format.Format_RGB32)
    marked(scene, range(61))
    scene.handle(Steer(-0.5))
    marked(scene, range(61, 181))
    painter = QPainter(image)
    scene.paint(painter, 800, 600)
    painter.end()
    ball_y = [y for y in range(600) if image.pixelColor(390, y).red() > 200]
    target_y = [y for y in range(600) if image.pixelColor(715, y).blue() > 200]
    assert min(target_y) >= 300
    assert sum(ball_y) / len(ball_y) == pytest.approx(sum(target_y) / len(target_y), abs=2)
