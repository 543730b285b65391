"""Pages that hold the signs and the font sizes of the usual ones, to be painted ahead."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase, digits

from processing.markers import CLASSIC_MATRIX
from stimuli.matrix.commands import Page
from stimuli.rehearsal import SAMPLE_TEXT

_SIGNS = ascii_uppercase + digits + ".,?!'-:;/()+%&@€ÀÁÂÄÇÉÈÊËÍÎÏÑÓÔÖŒÙÚÛÜ"
_COMMON_LETTERS = 3 * "ETAOINSRHLDCUMPWYG"
_SIDE = len(CLASSIC_MATRIX)


def sample_pages() -> Iterator[Page]:
    classic = tuple(map(tuple, CLASSIC_MATRIX))
    yield Page(classic, "".join(CLASSIC_MATRIX), "A", message=SAMPLE_TEXT)
    yield Page(classic, cue="A", result="B")
    words = {
        f"word:{start} {length}": _COMMON_LETTERS[start : start + length]
        for length in range(6, 18)
        for start in range(0, 18, 3)
    }
    labels = {sign: sign for sign in _SIGNS} | words | {"<sample>": "Sample"}
    names = list(labels)
    for first in range(0, len(names), _SIDE**2):
        rows = _square((2 * names)[first : first + _SIDE**2])
        yield Page(rows, text=SAMPLE_TEXT, labels=tuple(labels.items()))
    yield Page(rows, result="<sample>", labels=tuple(labels.items()))


def _square(names: Sequence[str]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(names[first : first + _SIDE]) for first in range(0, len(names), _SIDE))
