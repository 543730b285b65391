import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PyQt6.QtGui import QFontDatabase

from processing.markers import CLASSIC_MATRIX
from stimuli.matrix.caption import wrapped
from stimuli.matrix.commands import HIGHLIGHTS, MatrixLook, Page
from stimuli.matrix.painting import paint_matrix
from tests.stimuli.pixels import painted

ROWS = tuple(map(tuple, CLASSIC_MATRIX))
LOOK = MatrixLook()


@pytest.fixture(autouse=True, scope="module")
def fonts(qapp):
    if not QFontDatabase.families():
        pytest.skip("no font is installed")


def picture(page, lit=(), look=LOOK, size=(800, 600)):
    return painted(paint_matrix, look, page, lit, size=size)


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
    tagged, plain = (extent(picture(Page((), message=m)) == 0xFFFFFF)[0] for m in ("<b>x</b>", "x"))
    assert tagged > 5 * plain


def test_a_long_message_stays_on_the_screen():
    pixels = picture(Page((), message="Please look at the letter. " * 6)) >> 16 > 128
    assert pixels.any()
    assert not pixels[:, :10].any() and not pixels[:, -10:].any()


@pytest.mark.parametrize("size", [(1, 1), (40, 900), (900, 12)])
def test_any_window_shape_can_be_painted(size):
    page = Page((("YES", "NO"), ("_",)), "GOAL", "GO", "NO", "YES", "Rest")
    assert picture(page, ("_",), MatrixLook(background="#000040"), size).all()


def labelled(label, name="word:x", **fields):
    return Page(((name, *ROWS[0][1:]), *ROWS[1:]), labels=((name, label),), **fields)


@pytest.mark.parametrize("highlight", HIGHLIGHTS)
def test_a_highlight_adds_light_to_its_own_key_only_and_none_is_red(highlight):
    look, page = MatrixLook(highlight=highlight), labelled("Please call the nurse at once")
    idle = picture(page, look=look)
    for name in ("word:x", "O"):
        lit = picture(page, (name,), look)
        wide, high = extent(lit != idle)
        assert wide <= 120 and high <= 69
        assert (lit >> 8 & 255).sum() > (idle >> 8 & 255).sum()
        changed = lit[lit != idle]
        red, green, blue = ((changed >> shift & 255).sum() for shift in (16, 8, 0))
        # WCAG 2's definition of saturated red.
        assert red / (red + green + blue) < 0.8


def test_highlights_differ_and_enlarging_enlarges():
    lit = {name: picture(Page(ROWS), ("O",), MatrixLook(highlight=name)) for name in HIGHLIGHTS}
    assert len({pixels.tobytes() for pixels in lit.values()}) == 4
    assert extent(lit["enlarge"] == 0xFFFFFF)[1] > 1.25 * extent(lit["brighten"] == 0xFFFFFF)[1]


def test_a_key_shows_its_label_and_its_kind_but_not_its_name():
    assert (picture(labelled("a", "word:a")) == picture(labelled("a", "word:other"))).all()
    assert len({picture(labelled("a", name)).tobytes() for name in ("a", "word:a", "<a>")}) == 3


def test_a_phrase_breaks_between_words_and_only_an_endless_one_is_cut():
    assert wrapped("call the nurse", 20, 30) == ("call the nurse",)
    assert wrapped("call the nurse", 5, 30) == ("call the", "nurse")
    first, second = wrapped("call the nurse " * 20, 7, 11)
    assert first.startswith("call the") and second.endswith("…")


@given(st.text(st.sampled_from("iW é<&\n"), max_size=200))
def test_any_label_takes_two_lines_at_most_and_loses_nothing_unannounced(label):
    lines = wrapped(label, 7, 11)
    shown, whole = ("".join(text.split()) for text in ("".join(lines).replace("-", ""), label))
    assert len(lines) <= 2
    assert whole.startswith(shown[:-1]) if shown.endswith("…") else shown == whole


def test_free_text_shows_its_end_and_a_trailing_space_moves_the_cursor():
    def shown(text):
        return picture(labelled("a", text=text)).tobytes()

    middle = "word " * 300
    assert shown(f"A{middle}a") == shown(f"B{middle}a") != shown(f"A{middle}A")
    assert len({shown(text) for text in ("hi", "hi ", "hi_")}) == 3


def test_among_words_the_space_key_is_named():
    def lit_width(page):
        return extent(picture(page, ("_",)) != picture(page))[0]

    assert lit_width(labelled("a")) > 2 * lit_width(Page(ROWS))


@pytest.mark.parametrize("size", [0.9, 1.0])
def test_a_message_covers_no_key(size):
    look = MatrixLook(size=size)
    plain, paused = (
        picture(Page(ROWS, result="7", message=own), look=look) for own in ("", "Wait")
    )
    assert (plain != paused).any() and (plain == paused)[plain > 0].all()
