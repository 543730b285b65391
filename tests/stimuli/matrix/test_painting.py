import numpy as np
import pytest
from PyQt6.QtGui import QFontDatabase, QImage

from processing.markers import CLASSIC_MATRIX
from stimuli.display.sprites import drawing_on
from stimuli.matrix.commands import MatrixLook, Page
from stimuli.matrix.painting import paint_matrix

ROWS = tuple(map(tuple, CLASSIC_MATRIX))
LOOK = MatrixLook()


@pytest.fixture(autouse=True)
def fonts(qapp):
    if not QFontDatabase.families():
        pytest.skip("no font is installed")


def picture(page, lit=(), look=LOOK, size=(800, 600)):
    """(height, width) pixels as 0xrrggbb."""
    image = QImage(*size, QImage.Format.Format_RGB32)
    with drawing_on(image) as painter:
        paint_matrix(painter, *size, look, page, lit)
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
    return pixels.reshape(size[::-1]) & 0xFFFFFF


def extent(mask):
    rows, columns = np.nonzero(mask)
    return np.ptp(columns), np.ptp(rows)


def test_a_row_lights_up_across_and_a_column_down():
    assert not (picture(Page(ROWS)) == 0xFFFFFF).any()
    wide, high = extent(picture(Page(ROWS), ROWS[1]) == 0xFFFFFF)
    assert wide > 5 * high
    wide, high = extent(picture(Page(ROWS), tuple("BHNTZ6")) == 0xFFFFFF)
    assert high > 5 * wide


def test_cue_and_result_differ_in_shape_even_in_one_colour():
    look = MatrixLook(cue="#00ff00", result="#00ff00")
    cue = picture(Page(ROWS, cue="O"), look=look) == 0x00FF00
    result = picture(Page(ROWS, result="O"), look=look) == 0x00FF00
    assert 0 < 2 * cue.sum() < result.sum()


def test_size_and_colours_are_settings():
    def lit_row(size):
        look = MatrixLook(size=size, background="#102030", flash="#ff00ff")
        pixels = picture(Page(ROWS), ROWS[0], look)
        assert pixels[0, 0] == 0x102030
        return extent(pixels == 0xFF00FF)[0]

    assert lit_row(0.5) / lit_row(1.0) == pytest.approx(0.5, abs=0.03)


def test_long_text_keeps_its_end_in_view():
    middle = "WORD_" * 100
    shown = picture(Page(ROWS, text=f"A{middle}A"))
    assert (shown == picture(Page(ROWS, text=f"B{middle}A"))).all()
    assert (shown != picture(Page(ROWS, text=f"A{middle}B"))).any()


def test_markup_is_shown_as_typed():
    tagged, plain = (extent(picture(Page((), message=m)) > 0)[0] for m in ("<b>x</b>", "x"))
    assert tagged > 5 * plain


def test_a_long_message_stays_on_the_screen():
    pixels = picture(Page((), message="Please look at the letter. " * 6))
    assert pixels.any()
    assert not pixels[:, :10].any() and not pixels[:, -10:].any()


@pytest.mark.parametrize("size", [(1, 1), (40, 900), (900, 12)])
def test_any_window_shape_can_be_painted(size):
    page = Page((("YES", "NO"), ("_",)), "GOAL", "GO", "NO", "YES", "Rest")
    assert picture(page, ("_",), MatrixLook(background="#000040"), size).all()
