import pytest

from processing.language.layout import load_layout
from processing.p300.decisions import Selection
from processing.p300.respelling import Writer

SELECTION_S = 20 * 0.175 + 2.5


def making(*slips):
    """Selects these first, whatever is wanted, and then what is wanted."""
    left = iter(slips)
    return lambda rows, prior, wanted: Selection(0.0, 0.0, next(left, wanted), 0.9, 20)


@pytest.mark.parametrize(
    ("layout", "slips", "selections"),
    [
        ("writing", (), 4),
        ("writing", (None,), 5),
        ("writing", ("X",), 6),
        ("writing", ("X", "Y"), 8),
        ("writing", ("<sleep>",), 6),
        ("classic", ("X",), 5),
    ],
)
def test_every_slip_costs_its_correction(layout, slips, selections):
    result = Writer("a  cb", load_layout(layout), None).respell(making(*slips))
    assert (result.text, result.finished, result.selections) == ("A CB", True, selections)
    assert result.characters_per_minute == pytest.approx(60 * 4 / (selections * SELECTION_S))


def test_a_writer_who_gets_nowhere_gives_up_and_is_credited_only_with_what_is_right():
    result = Writer("abc", load_layout("writing"), None).respell(making("A", *"X" * 100))
    assert (result.finished, result.characters) == (False, 1)
