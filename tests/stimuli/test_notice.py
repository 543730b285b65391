import numpy as np
import pytest

from stimuli.display.sprites import INK, paint_notice
from tests.stimuli.pixels import painted


@pytest.mark.parametrize("words", range(1, 60, 4))
def test_a_notice_keeps_a_margin_round_its_text_and_stays_on_the_screen(qapp, words):
    pixels = painted(paint_notice, "Détendez-vous. " * (words // 3) + "Go " * (words % 3))
    card, text = (np.flatnonzero(own.any(axis=0)) for own in (pixels, pixels == int(INK[1:], 16)))
    assert 0 < card[0] < text[0] - 20 and text[-1] + 20 < card[-1] < 799
