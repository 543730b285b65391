"""The keyboard to show for a draft, and the key that an ideal writer would select on it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from assets.translations import tr
from processing.errors import DataError
from processing.language import symbols
from processing.language.draft import CLOSERS, Action, Draft, press
from processing.language.layout import PHRASE_SLOT, WORD_SLOT, Layout
from processing.language.model import LanguageModel
from processing.language.prior import forecast, key_prior, letter_prior, sleeping_prior
from processing.language.text import capitals
from processing.markers import SPACE

__all__ = ["Action", "Draft", "Keyboard", "keyboard", "letter_prior", "press", "wanted_key"]


@dataclass(frozen=True)
class Keyboard:
    """One page's symbols, what each shows, and how likely each is to be wanted.

    `routes` gives, for each symbol that is only on other pages, the page key that leads there.
    """

    rows: tuple[tuple[str, ...], ...]
    labels: Mapping[str, str]
    prior: Mapping[str, float]
    routes: Mapping[str, str] = field(default_factory=dict)


def keyboard(
    layout: Layout, draft: Draft, model: LanguageModel | None = None, phrases: Iterable[str] = ()
) -> Keyboard:
    """`phrases` are the writer's own, best first, for the layout's phrase slots."""
    page = draft.page if draft.page <= len(layout.pages) else 1
    words: dict[str, float] = {}
    characters: dict[str, float] = {}
    if model and not draft.asleep:
        slots = max(layout.keys(number).count(WORD_SLOT) for number in layout.page_numbers)
        words, characters = forecast(model, draft.text, slots)
    pages = _filled(layout, words, phrases)
    keys = pages[page]
    if draft.asleep:
        keys[keys.index(symbols.SLEEP) if symbols.SLEEP in keys else -1] = symbols.WAKE
    routes: dict[str, str] = {}
    for other, page_key in layout.ways_from(page).items():
        for symbol in pages[other]:
            if not (symbol in keys or symbols.page_of(symbol) or symbols.is_blank(symbol)):
                routes.setdefault(symbol, page_key)
    if draft.asleep:
        prior = sleeping_prior(keys)
    elif model:
        prior = key_prior(keys, routes, draft, words, characters)
    else:
        prior = dict.fromkeys(keys, 1 / len(keys))
    width = len(layout.pages[0][0])
    rows = tuple(tuple(keys[start : start + width]) for start in range(0, len(keys), width))
    return Keyboard(rows, {key: symbols.label(key) for key in keys}, prior, routes)


def wanted_key(goal: str, draft: Draft, keyboard: Keyboard) -> str | None:
    """What a writer of `goal` who misses no short cut selects next; None once it is written."""
    goal = " ".join(capitals(goal).replace(SPACE, " ").split())
    if capitals(draft.text) in (goal, goal + " "):
        return None
    if draft.asleep:
        return symbols.WAKE
    ways = {**keyboard.routes, **{key: key for row in keyboard.rows for key in row}}
    if missing := set(goal.replace(" ", SPACE)) - set(ways):
        raise DataError(
            tr(
                "This layout has no key for {characters}. Change the text or the layout.",
                characters=" ".join(sorted(missing)),
            )
        )
    done = _progress(goal, draft)
    if done is None:
        if symbols.BACK not in ways:
            raise DataError(
                tr("This layout cannot correct a mistake. Choose one with a key that deletes.")
            )
        return ways[symbols.BACK]
    savings = {}
    for symbol, way in ways.items():
        carried = symbols.text_of(symbol)
        if carried and not symbol.startswith(symbols.SAY) and _could_fit(carried, goal, done):
            reached = _progress(goal, press(draft, symbol)[0])
            if reached is not None and reached > done:
                savings[symbol] = (reached - done - (way != symbol), keyboard.prior.get(symbol, 0))
    # Nothing advances when punctuation would jump the last space: selecting the space fixes it.
    return ways[max(savings, key=savings.__getitem__) if savings else SPACE]


def _could_fit(carried: str, goal: str, done: int) -> bool:
    """Whether a key's text occurs in `goal` at the place reached, which spares trying it."""
    return capitals(carried) in goal[max(0, done - len(carried)) : done + len(carried) + 1]


def _progress(goal: str, draft: Draft) -> int | None:
    """How many characters of `goal` are written; None if something must be deleted."""
    text = capitals(draft.text)
    if (goal + " ").startswith(text):
        return min(len(text), len(goal))
    if draft.spaced and goal.startswith(text[:-1]):
        ending = goal[len(text) - 1 :].partition(" ")[0]
        if all(character in CLOSERS for character in ending):
            return len(text) - 1
    return None


def _filled(layout: Layout, words: Iterable[str], phrases: Iterable[str]) -> dict[int, list[str]]:
    """Each page's symbols, row after row, with the slots filled or left blank."""
    fixed = {key for number in layout.page_numbers for key in layout.keys(number)}
    named = (
        symbols.text_key(symbols.PHRASE, each) for each in phrases if symbols.is_nameable(each)
    )
    own = iter(dict.fromkeys(key for key in named if key not in fixed))
    pages = {}
    for number in layout.page_numbers:
        fillers = {WORD_SLOT: (symbols.text_key(symbols.WORD, w) for w in words), PHRASE_SLOT: own}
        pages[number] = [
            (next(fillers[key], "") if key in fillers else key) or symbols.blank_key(cell)
            for cell, key in enumerate(layout.keys(number), 1)
        ]
    return pages
