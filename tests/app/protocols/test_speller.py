import numpy as np
import pytest

from app.errors import SessionError
from app.protocols.following import FollowedCalibration
from app.protocols.selections import SpellerSettings
from app.protocols.speller import Spelling
from app.protocols.writing import UNDO, Writing, symbols_of
from processing.markers import SELECT_ABORT, SELECT_START, Marker
from processing.p300.decisions import Selection
from stimuli.matrix.commands import Select


def spelling(goal=""):
    protocol = Spelling(SpellerSettings(), Writing(goal=tuple(goal)), np.random.default_rng(0))
    protocol.resume(0.0)
    return protocol


def begin_selection(protocol, at_s):
    protocol.tick(at_s)
    (select,) = [item for item in protocol.take_outbox() if isinstance(item, Select)]
    protocol.seen(Marker(at_s, SELECT_START), at_s)
    return select


def decide(protocol, started_s, at_s, symbol):
    protocol.concluded(Selection(started_s, at_s, symbol, 0.99, 40), at_s)


def marked(protocol):
    return [item.text for item in protocol.take_outbox() if isinstance(item, Marker)]


def test_the_rate_counts_only_right_symbols_and_every_pause():
    protocol = spelling("AB")
    begin_selection(protocol, 10)
    decide(protocol, 10, 19, "A")
    begin_selection(protocol, 20)
    decide(protocol, 20, 29, "X")
    protocol.tick(31)
    assert protocol.finished
    assert protocol.state.correct_per_minute == pytest.approx(60 * 1 / 20)


def test_a_pause_abandons_the_selection_and_asks_for_the_same_symbol_again():
    protocol = spelling("AB")
    begin_selection(protocol, 10)
    protocol.pause(12)
    assert marked(protocol) == [SELECT_ABORT]
    decide(protocol, 10, 13, "Z")
    protocol.resume(20)
    assert begin_selection(protocol, 25).cue == "A"
    assert protocol.state.symbols == ()


def test_undo_takes_back_one_symbol_and_asks_for_it_again():
    protocol = spelling("AB")
    begin_selection(protocol, 10)
    decide(protocol, 10, 19, "Q")
    begin_selection(protocol, 20)
    protocol.order(UNDO, 21)
    assert marked(protocol) == [SELECT_ABORT, "edit/undo"]
    assert protocol.state.symbols == ()
    assert begin_selection(protocol, 25).cue == "A"


def test_a_selection_without_a_symbol_writes_nothing():
    protocol = spelling()
    assert begin_selection(protocol, 10).cue is None
    decide(protocol, 10, 19, None)
    assert protocol.state.symbols == ()
    assert not protocol.finished


def test_followed_calibration_ends_where_the_first_letter_too_many_begins():
    protocol = FollowedCalibration(2)
    for number, cue in enumerate("CATS"):
        protocol.seen(Marker(10.0 * number, SELECT_START), 0)
        protocol.seen(Marker(10.0 * number, f"cue/{cue}"), 0)
    assert (protocol.state.text, protocol.boundary_s) == ("CA", 20.0)


def test_text_is_taken_in_any_case_and_without_accents():
    assert "".join(symbols_of(" Café  noir ")) == "CAFE_NOIR"


@pytest.mark.parametrize(("text", "message"), [("hi!", "no key for !"), ("  ", "no text")])
def test_text_that_the_matrix_cannot_write_is_refused(text, message):
    with pytest.raises(SessionError, match=message):
        symbols_of(text)
