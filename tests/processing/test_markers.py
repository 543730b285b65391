from hypothesis import given
from hypothesis import strategies as st

from processing.markers import Marker, flash_text, in_time_order, renamed


@given(st.lists(st.text("AZ_/é<9", min_size=1)))
def test_a_flash_gives_its_symbols_back(symbols):
    marker = Marker(0, flash_text(symbols))
    assert (marker.kind, marker.symbols) == ("flash", tuple(symbols))


@given(st.permutations(["cue/A", "select/start", "flash/A", "other"]))
def test_a_start_leads_its_instant_and_the_rest_keep_their_order(texts):
    markers = [Marker(2, "late"), *(Marker(1, text) for text in texts)]
    rest = [text for text in texts if text != "select/start"]
    assert [marker.text for marker in in_time_order(markers)] == ["select/start", *rest, "late"]


def test_renaming_is_done_once_and_keeps_the_timing():
    markers = [Marker(1, "a", 2), Marker(3, "b"), Marker(4, "c")]
    assert renamed(markers, {"a": "b", "b": "a"}) == (Marker(1, "b", 2), Marker(3, "a"), markers[2])
