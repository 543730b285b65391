"""How fast a person would write a new text, with the time to correct every error."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from operator import eq

from assets.translations import tr
from processing.errors import DataError
from processing.language.composer import Draft, keyboard, press, wanted_key
from processing.language.layout import Layout
from processing.language.model import LanguageModel
from processing.language.symbols import BACK
from processing.language.text import capitals
from processing.markers import SPACE
from processing.p300.decisions import Selection, Stopping
from processing.p300.drawn import seconds_of

WRITING = Stopping(0.9, needs_attention=True)
PATIENCE = 60
"""A writer gives up after this many selections that take the text no further."""
Speller = Callable[[Sequence[Sequence[str]], Mapping[str, float] | None, str | None], Selection]
"""Makes a selection, given the keys, their prior and the wanted key."""


@dataclass(frozen=True)
class Respelling:
    """`characters` counts the right ones, up to the first mistake that was left standing."""

    text: str
    finished: bool
    characters: int
    seconds: float
    selections: int
    wrong_selections: int
    empty_selections: int
    flashes: int

    @property
    def characters_per_minute(self) -> float:
        return 60 * self.characters / self.seconds


def respell(
    text: str, speller: Speller, layout: Layout, language: LanguageModel | None
) -> Respelling:
    """The writer takes every short cut, and deletes every mistake at once.

    On a layout that cannot delete, the operator takes a mistake back during the pause.
    """
    goal = " ".join(capitals(text).replace(SPACE, " ").split())
    if not goal:
        raise DataError(tr("There is no text to re-spell. Give a sentence or two."))
    draft, selections = Draft(), []
    deletes = can_delete(layout)
    right = furthest = wrong = stalled = 0
    while True:
        keys = keyboard(layout, draft, language)
        wanted = wanted_key(goal, draft, keys)
        if wanted is None or stalled == PATIENCE:
            break
        selections.append(selection := speller(keys.rows, keys.prior, wanted))
        wrong += selection.symbol not in (wanted, None)
        if selection.symbol and (deletes or selection.symbol == wanted):
            draft, _ = press(draft, selection.symbol, selection.probability)
        right = sum(takewhile(bool, map(eq, goal, capitals(draft.text))))
        stalled = 0 if right > furthest else stalled + 1
        furthest = max(furthest, right)
    return Respelling(
        text=draft.text.rstrip(),
        finished=wanted is None,
        characters=right,
        seconds=sum(map(seconds_of, selections)),
        selections=len(selections),
        wrong_selections=wrong,
        empty_selections=sum(own.symbol is None for own in selections),
        flashes=sum(own.flashes for own in selections),
    )


def can_delete(layout: Layout) -> bool:
    return any(BACK in layout.keys(page) for page in layout.page_numbers)
