"""Which symbols stand in which hexagon (Blankertz et al. 2006)."""

from dataclasses import dataclass

from processing.language.composer import Keyboard
from processing.language.layout import Layout
from processing.language.symbols import is_blank

HEXAGONS = 6
GO_BACK = "<groups>"
"""On the second level: none of these, show the groups again."""

_LETTERS = """
    A B C D E
    F G H I J
    K L M N O
    P Q R S T
    U V W X Y
    Z _ <back> <speak> <page:2>
"""
_LATER_PAGES = {
    "en": (
        """
        . , ? ! '
        say:yes say:no <help>
        <phrase> <phrase> <phrase>
        1 2 3 4 5
        6 7 8 9 0
        - _ <back> <speak> <page:1>
        """,
    ),
    "fr": (
        """
        É È À Ê Ç
        ' . , ? !
        say:oui say:non <help>
        Â Î Ô Û Ù
        Ë Ï Ü Œ <page:3>
        - _ <back> <speak> <page:1>
        """,
        """
        1 2 3 4 5
        6 7 8 9 0
        <phrase> <phrase> <phrase>
        : / ( ) @
        + % € <help> <page:2>
        - _ <back> <speak> <page:1>
        """,
    ),
}


def hexagon_layout(language: str) -> Layout:
    """A speller's layout with a row for each hexagon, so that both spellers write alike."""

    def group(line: str) -> tuple[str, ...]:
        keys = line.split()
        return (*keys, *[""] * (HEXAGONS - 1 - len(keys)))

    pages = (_LETTERS, *_LATER_PAGES.get(language, _LATER_PAGES["en"]))
    return Layout(tuple(tuple(map(group, page.strip().splitlines())) for page in pages))


@dataclass(frozen=True)
class Arrangement:
    """The hexagons' symbols, clockwise from the top, and the one that the arrow starts at."""

    hexagons: tuple[tuple[str, ...], ...]
    start: int = 0

    @property
    def spread(self) -> bool:
        """Whether this is the second level."""
        return (GO_BACK,) in self.hexagons


def groups(keyboard: Keyboard, refused: int | None = None) -> Arrangement:
    """The first level. Groups never move; the arrow starts at the likeliest not just refused."""
    hexagons = tuple(tuple(key for key in row if not is_blank(key)) for row in keyboard.rows)
    weights = {
        place: sum(keyboard.prior[key] for key in group)
        for place, group in enumerate(hexagons)
        if place != refused
    }
    return Arrangement(hexagons, max(weights, key=weights.__getitem__))


def spread(keyboard: Keyboard, chosen: int) -> Arrangement:
    """The second level: likeliest first, clockwise from the group's place, then the way back."""
    group = groups(keyboard).hexagons[chosen]
    keys = [*sorted(group, key=lambda key: -keyboard.prior[key]), GO_BACK]
    turns = ((place - chosen) % HEXAGONS for place in range(HEXAGONS))
    return Arrangement(tuple(tuple(keys[turn : turn + 1]) for turn in turns), chosen)
