import pytest
from PyQt6.QtGui import QImage, QPainter

from stimuli.errors import DisplayError
from stimuli.imagery.commands import CLASSES, Bar, Cue, Message, Outcome
from stimuli.imagery.scene import ImageryScene


def scene_with(*commands, classes=()):
    scene = ImageryScene(classes)
    scene.begin(60.0)
    for command in commands:
        scene.handle(command)
    return scene


def play(scene, frames):
    return [(n, own.text, own.duration_s) for n in frames for own in scene.advance(n)]


def picture(scene):
    image = QImage(400, 300, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        scene.paint(painter, 400, 300)
    return image


def test_a_cue_follows_the_cross_and_lasts_as_long_as_its_marker_says():
    assert play(scene_with(Cue("feet", 1.0, 2.0)), range(300)) == [
        (60, "imagery/feet", 2.0),
        (60, "trial/start", 2.0),
        (180, "trial/end", 0.0),
    ]


@pytest.mark.parametrize(("frame", "marked"), [(30, []), (90, [(90, "trial/abort", 0.0)])])
def test_a_message_drops_the_trial_and_aborts_it_if_it_had_begun(frame, marked):
    scene = scene_with(Cue("left", 1.0, 2.0))
    play(scene, range(frame))
    scene.handle(Message("Paused"))
    assert play(scene, range(frame, 300)) == marked


def test_the_bar_moves_only_during_the_cue_and_is_empty_at_chance():
    scores = {"left": 2 / 3, "right": 1 / 3, "feet": 0.0}
    scene = scene_with(Cue("right", 1.0, 2.0), Bar(scores), classes=scores)
    play(scene, range(60))
    assert not any(scene.appearance().lengths.values())
    play(scene, range(60, 170))
    assert scene.appearance().lengths == pytest.approx(
        {"left": 0.5, "right": 0, "feet": 0}, abs=0.01
    )


@pytest.mark.parametrize(
    ("name", "pixel"),
    [("left", (100, 150)), ("right", (300, 150)), ("feet", (200, 250)), ("rest", (200, 50))],
)
def test_each_bar_grows_to_its_own_side(qapp, name, pixel):
    lit = []
    for read in CLASSES:
        scene = scene_with(
            Cue("left", 0, 2.0), Bar({own: own == read for own in CLASSES}), classes=CLASSES
        )
        play(scene, range(60))
        lit += [read] * (picture(scene).pixelColor(*pixel).lightness() > 100)
    assert lit == [name]


def test_every_cue_and_outcome_looks_different(qapp):
    commands = [Cue(name, 0, 2.0) for name in CLASSES]
    commands += [Outcome("left", "left"), Outcome("right", "left"), Message("Paused")]
    images = []
    for command in commands:
        scene = scene_with(command)
        play(scene, range(3))
        assert picture(scene) not in images
        images.append(picture(scene))


def test_a_foreign_command_is_refused():
    with pytest.raises(DisplayError, match="str"):
        scene_with("left")
