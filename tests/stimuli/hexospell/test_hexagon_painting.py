import numpy as np
import pytest
from scipy import ndimage

from stimuli.hexospell.commands import Board, View
from stimuli.hexospell.painting import paint_view
from tests.stimuli.pixels import painted

pytestmark = pytest.mark.usefixtures("qapp")
LETTERS, ARROW = 0xF2F4F7, 0x5B6675


@pytest.mark.parametrize("letters", ["UVW", "KLM"])
def test_wide_letters_stand_clear_of_each_other(letters):
    board = Board(labels=(tuple(letters), *[()] * 5))
    columns = np.flatnonzero((painted(paint_view, View(board)) == LETTERS).any(axis=0))
    gaps = np.sort(np.diff(columns))
    assert gaps[-2] > 0.08 * np.ptp(columns)


@pytest.mark.parametrize("angle_deg", [10, 100, 215, 330])
def test_the_arrow_points_at_its_angle(angle_deg):
    arrow = ndimage.binary_erosion(painted(paint_view, View(angle_deg=angle_deg)) == ARROW)
    down, across = np.mean(np.nonzero(arrow), axis=1) - (0.55 * 600, 400)
    assert np.degrees(np.arctan2(across, -down)) % 360 == pytest.approx(angle_deg, abs=4)


def test_a_choice_shows_without_colour():
    pointed, chosen = (painted(paint_view, View(stage=own)) for own in ("steer", "chosen"))
    assert chosen[170, 400] >> 8 & 255 > 3 * (pointed[170, 400] >> 8 & 255)


def test_the_copy_stands_under_its_goal():
    def left_edges(text):
        pixels = painted(paint_view, View(Board(text=text, goal="HELLO WORLD")))
        return [np.flatnonzero(pixels[rows].any(axis=0))[0] for rows in np.s_[:40, 45:80]]

    assert (
        left_edges("H") == left_edges("HELLO W") == [pytest.approx(left_edges("H")[0], abs=1)] * 2
    )
