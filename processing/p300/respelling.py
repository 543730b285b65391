"""How fast a person would write a new text, with the time to correct every error."""

from collections.abc import Callable, Hashable, Mapping, Sequence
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


class Writer:
    """Writes one text, takes every short cut, and deletes every mistake at once.

    On a layout that cannot delete, the operator takes a mistake back during the pause.
    """

    def __init__(self, text: str, layout: Layout, language: LanguageModel | None) -> None:
        self._goal = " ".join(capitals(text).replace(SPACE, " ").split())
        if not self._goal:
            raise DataError(tr("There is no text to re-spell. Give a sentence or two."))
        self._layout = layout
        self._language = language
        self.can_delete = any(BACK in layout.keys(page) for page in layout.page_numbers)
        # Finding the wanted key takes longer than selecting it, and the same drafts recur.
        self._wanted: dict[Hashable, str | None] = {}

    def respell(self, speller: Speller) -> Respelling:
        draft, selections = Draft(), []
        right = furthest = wrong = stalled = 0
        while True:
            keys = keyboard(self._layout, draft, self._language)
            state = (draft.text, draft.spaced, draft.asleep, keys.rows)
            if state not in self._wanted:
                self._wanted[state] = wanted_key(self._goal, draft, keys)
            wanted = self._wanted[state]
            if wanted is None or stalled == PATIENCE:
                break
            selections.append(selection := speller(keys.rows, keys.prior, wanted))
            wrong += selection.symbol not in (wanted, None)
            if selection.symbol and (self.can_delete or selection.symbol == wanted):
                draft, _ = press(draft, selection.symbol, selection.probability)
            right = sum(takewhile(bool, map(eq, self._goal, draft.text)))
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
