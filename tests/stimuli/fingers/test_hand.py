from PyQt6.QtGui import QImage, QPainter

from stimuli.fingers.commands import Cue, Message, Pose
from stimuli.fingers.scene import HandScene


def begun(*commands):
    scene = HandScene(decoding=True)
    scene.begin(60.0)
    for command in commands:
        scene.handle(command)
    return scene


def test_a_cue_lasts_its_frames_even_if_some_are_dropped():
    scene = begun(Cue("ring", 2.0))
    marks = [(frame, own.text) for frame in range(0, 200, 7) for own in scene.advance(frame)]
    assert marks == [(0, "fingers/ring"), (0, "trial/start"), (126, "trial/end")]


def test_a_message_aborts_the_cue():
    scene = begun(Cue("ring", 2.0))
    scene.advance(0)
    scene.handle(Message("Paused"))
    assert [own.text for frame in range(1, 200) for own in scene.advance(frame)] == ["trial/abort"]


def test_only_the_decoded_hand_follows_a_pose(qapp):
    halves = []
    for flexion in (0.0, 5.0):
        scene, image = begun(Pose((flexion,) * 5)), QImage(640, 360, QImage.Format.Format_RGB32)
        for frame in range(30):
            scene.advance(frame)
        with QPainter(image) as painter:
            scene.paint(painter, 640, 360)
        halves.append([image.copy(left, 0, 320, 360) for left in (0, 320)])
    assert halves[0][0] == halves[1][0]
    assert halves[0][1] != halves[1][1]
