"""The text being written, and what each key does to it."""

from dataclasses import dataclass, replace
from typing import Literal

from assets.translations import tr
from processing.language import symbols
from processing.language.text import capitals, sentences, unfinished_word
from processing.markers import SPACE

CLOSERS = (".", ",", "?", "!")
"""These go before the space that a suggestion or phrase left."""
REMEMBERED_STEPS = 200


@dataclass(frozen=True)
class Action:
    kind: Literal["speak", "help"]
    text: str


@dataclass(frozen=True)
class Step:
    """A selection that put `added` in place of `removed` at the end of the text.

    `doubt` is the probability that it was the wrong key. `spaced` says that it added a space of
    its own accord.
    """

    symbol: str
    removed: str
    added: str
    doubt: float
    spaced: bool = False


@dataclass(frozen=True)
class Draft:
    """Keys write capitals, and pages count from 1.

    `doubt` is that of the very last selection. `deleted` is the symbol that was taken back at
    this place in the text, if any.
    """

    text: str = ""
    page: int = 1
    asleep: bool = False
    doubt: float = 0.0
    steps: tuple[Step, ...] = ()
    deleted: str = ""

    @property
    def last_step(self) -> Step | None:
        """What backspace would take back; None for text that no key wrote."""
        fits = self.steps and self.text.endswith(self.steps[-1].added)
        return self.steps[-1] if fits else None

    @property
    def spaced(self) -> bool:
        """Whether the text ends in a space that the writer did not select."""
        return self.last_step is not None and self.last_step.spaced


def press(draft: Draft, symbol: str, probability: float = 1.0) -> tuple[Draft, Action | None]:
    """The draft after selecting `symbol`, and what must be said or done."""
    if draft.asleep:
        return (replace(draft, asleep=False, page=1) if symbol == symbols.WAKE else draft), None
    draft = replace(draft, doubt=min(1.0, max(0.0, 1 - probability)))
    if page := symbols.page_of(symbol):
        return replace(draft, page=page), None
    if symbol == symbols.SLEEP:
        return replace(draft, asleep=True), None
    if symbol == symbols.BACK:
        return _taken_back(draft), None
    if symbol == symbols.HELP:
        return replace(draft, page=1), Action("help", tr("I need help."))
    if symbol == symbols.SPEAK:
        return replace(draft, page=1), _speech(["", *filter(None, sentences(draft.text))][-1])
    if symbol.startswith(symbols.SAY):
        return replace(draft, page=1), _speech(symbols.text_of(symbol))
    if not symbols.text_of(symbol):
        return draft, None
    # Digits come in runs; after anything else the letters are the likelier need.
    return replace(_written(draft, symbol), page=draft.page if symbol.isdigit() else 1), None


def _speech(text: str) -> Action | None:
    """Voices spell out words in capitals, so they get a sentence's ordinary case."""
    return Action("speak", text.capitalize()) if text else None


def _written(draft: Draft, symbol: str) -> Draft:
    added, removed, spaced = capitals(symbols.text_of(symbol)), "", False
    if added == " " and draft.spaced:
        return replace(draft, steps=(*draft.steps[:-1], replace(draft.steps[-1], spaced=False)))
    if symbol.startswith(symbols.WORD):
        removed, spaced = unfinished_word(draft.text), not added.endswith("'")
    elif symbol.startswith(symbols.PHRASE):
        added, spaced = (" " if draft.text[-1:].strip() else "") + added, True
    elif symbol in CLOSERS and draft.spaced:
        removed, spaced = " ", True
    step = Step(symbol, removed, added + " " * spaced, draft.doubt, spaced)
    return replace(
        draft,
        text=draft.text.removesuffix(removed) + step.added,
        steps=(*draft.steps, step)[-REMEMBERED_STEPS:],
        deleted="",
    )


def _taken_back(draft: Draft) -> Draft:
    if step := draft.last_step:
        text = draft.text.removesuffix(step.added) + step.removed
        return replace(draft, text=text, steps=draft.steps[:-1], deleted=step.symbol)
    deleted = capitals(draft.text[-1:]).replace(" ", SPACE)
    return replace(draft, text=draft.text[:-1], steps=(), deleted=deleted)
