import pytest

from stimuli.display.patch import Patched
from stimuli.display.sprites import blank, drawing_on
from stimuli.flicker.commands import Flicker, Trial
from stimuli.flicker.scene import TargetsScene
from stimuli.matrix.commands import MatrixLook, Page, Select
from stimuli.matrix.scene import MatrixScene
from stimuli.probe.commands import Probe
from stimuli.probe.scene import ProbeScene
from stimuli.spaceship.commands import Play, Rules
from stimuli.spaceship.scene import SpaceshipScene

SELECT = Select((("A",), ("B",)), "A", 0.1, 0.1, 0.2)


def corner(scene):
    image = blank(160, 120)
    with drawing_on(image) as painter:
        scene.paint(painter, 160, 120)
    return image.pixelColor(157, 2).name()


@pytest.mark.parametrize(
    ("scene", "commands", "kind", "lit_frames"),
    [
        (MatrixScene(MatrixLook()), [Page((("A", "B"),)), SELECT], "flash", 6),
        (TargetsScene(Flicker()), [Trial("10", 0.1, 0.5)], "ssvep", 30),
        (SpaceshipScene(Flicker(), Rules()), [Play()], "flicker", 30),
        (ProbeScene(), [Probe((0.5, 0.5))], "patch", 12),
    ],
)
def test_the_patch_is_white_from_each_marked_frame_to_the_stimulus_end(
    qapp, scene, commands, kind, lit_frames
):
    patched = Patched(scene)
    patched.begin(60)
    for command in commands:
        patched.handle(command)
    dark_from, colours = 0, set()
    for frame in range(200):
        if any(marker.kind == kind for marker in patched.advance(frame)):
            dark_from = frame + lit_frames
        colours.add(colour := corner(patched))
        assert colour == ("#ffffff" if frame < dark_from else "#000000"), frame
    assert len(colours) == 2
