import numpy as np
import pytest
from scipy import ndimage

from stimuli.spaceship.commands import Steer, View
from stimuli.spaceship.game import Shot
from stimuli.spaceship.painting import paint_game, paint_overview
from stimuli.spaceship.picture import Burst, Picture
from stimuli.spaceship.sprites import ENGAGED, EVIDENCE, TARGET
from tests.stimuli.pixels import painted

pytestmark = pytest.mark.usefixtures("qapp")
IDLE = Steer(None)


def inked(pixels, colour):
    return pixels == int(colour[1:], 16)


def bearings_deg(mask):
    rows, columns = np.nonzero(mask)
    return np.degrees(np.arctan2(columns - mask.shape[1] / 2, mask.shape[0] / 2 - rows)) % 360


@pytest.mark.parametrize("size_deg", [10, 24, 60])
@pytest.mark.parametrize("target_deg", [90, 180, 235])
@pytest.mark.parametrize("size", [(800, 600), (600, 800)])
def test_a_target_is_whole_on_the_screen_and_as_wide_as_it_counts(size_deg, target_deg, size):
    picture = Picture(View(0, target_deg, size_deg), IDLE)
    target = inked(painted(paint_game, picture, size=size), TARGET)
    edges_deg = [bearings_deg(target).min(), bearings_deg(target).max()]
    assert edges_deg == pytest.approx([target_deg - size_deg / 2, target_deg + size_deg / 2], abs=1)
    assert target.sum() == target[2:-2, 2:-2].sum()


@pytest.mark.parametrize(("index", "bearing_deg"), [(0, 290), (1, 170), (2, 50)])
def test_the_controls_turn_with_the_ship(index, bearing_deg):
    lights = tuple(float(lamp == index) for lamp in range(3))
    pixels = painted(paint_game, Picture(View(50, 200), IDLE, lights=lights))
    lit = ndimage.binary_erosion(pixels == 0xFFFFFF, iterations=2)
    assert bearings_deg(lit).mean() == pytest.approx(bearing_deg, abs=2)


def test_a_ring_fills_in_proportion_to_its_evidence():
    def filled(share):
        steer = Steer(None, (share, 0, 0))
        return inked(painted(paint_overview, View(0, 90), steer), EVIDENCE).sum()

    assert [filled(s) / filled(1) for s in (0, 0.25, 0.5)] == pytest.approx(
        [0, 0.25, 0.5], abs=0.03
    )


@pytest.mark.parametrize(("heading_deg", "aimed"), [(77, False), (79, True)])
def test_the_target_shows_when_a_shot_would_hit(heading_deg, aimed):
    pixels = painted(paint_overview, View(heading_deg, 90), IDLE)
    assert (inked(pixels, ENGAGED).any(), inked(pixels, TARGET).any()) == (aimed, not aimed)


@pytest.mark.parametrize("over", [False, True])
@pytest.mark.parametrize("size", [(3, 2), (640, 560)])
def test_a_message_shows_over_everything_else_in_any_window(over, size):
    def pixels(message):
        shot, burst = Shot(10, False, 2), Burst(40, 0.5)
        picture = Picture(View(), IDLE, 8, None, shot, burst, 2, over, message)
        return painted(paint_game, picture, size=size)

    assert (pixels("<b>Wait</b> " * 30) != pixels("")).any()


@pytest.mark.parametrize("target_deg", [0, 40, 140, 180, 320])
def test_the_hint_leaves_the_target_in_sight(target_deg):
    def target(hint):
        picture = Picture(View(90, target_deg), IDLE, hint=hint)
        return inked(painted(paint_game, picture), TARGET).sum()

    assert target("Look at a square to turn, and at the triangle to fire.") == target("")
