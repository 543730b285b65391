import pytest

from hardware.formats.event_codes import translated
from processing.markers import Marker


def added(events, names=None):
    markers, _ = translated([Marker(time_s, str(code)) for time_s, code in events], names or {})
    assert translated(markers, {})[0] == markers
    return [marker for marker in markers if not marker.text.isdecimal()]


@pytest.mark.parametrize("labelled", [True, False])
def test_openvibe_s_speller_gives_flashes_and_the_cue(labelled):
    row, column = 0x8102, 0x8109
    events = [(2, 32773)] if labelled else [(1, row), (1, column), (2, 32773)]
    for at, code in enumerate(range(0x8101, 0x810D), 3):
        events += [(at, code), (at, 32779)]
        events += [(at, 33285 if code in (row, column) else 33286)] * labelled
    texts = [marker.text for marker in added(events)]
    assert texts[:3] == ["select/start", "cue/I", "flash/A B C D E F"]
    assert (len(texts), texts[8]) == (14, "flash/A G M S Y 5")


def test_openvibe_s_imagery_lasts_to_the_end_of_the_trial():
    events = [(0, 768), (3, 769), (4, 781), (8, 800), (10, 768), (13, 770)]
    assert added(events, {"770": "imagery/feet"}) == [
        Marker(3, "imagery/left", 5),
        Marker(13, "imagery/feet", 4),
    ]


def test_a_label_without_a_trial_is_not_taken_for_one():
    assert added([(1, 33025), (2, 769)]) == []
