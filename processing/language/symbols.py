"""The names of keys. They go into markers, so each is one word that carries its whole meaning."""

import re

from assets.translations import tr
from processing.language.text import capitals, lowered
from processing.markers import SPACE

BACK = "<back>"
SPEAK = "<speak>"
HELP = "<help>"
SLEEP = "<sleep>"
WAKE = "<wake>"
WORD = "word:"
PHRASE = "phrase:"
SAY = "say:"
"""Spoken at once, and not written: `say:yes`."""
MAX_PHRASE_LENGTH = 60

_PAGE = re.compile(r"<page:([1-9])>")


def page_key(page: int) -> str:
    return f"<page:{page}>"


def page_of(symbol: str) -> int | None:
    """The page that a page key turns to."""
    match = _PAGE.fullmatch(symbol)
    return int(match[1]) if match else None


def blank_key(cell: int) -> str:
    """A cell with nothing on it. Selecting it does nothing."""
    return f"<blank:{cell}>"


def is_blank(symbol: str) -> bool:
    return symbol.startswith("<blank:")


def is_nameable(text: str) -> bool:
    """Whether `text` can be a key, and be read back from the key's name."""
    fits = 0 < len(text.strip()) <= MAX_PHRASE_LENGTH
    return fits and text.isprintable() and "=" not in text and SPACE not in text


def text_key(kind: str, text: str) -> str:
    """`phrase:i_am_cold`, from PHRASE and "I am cold"."""
    return kind + SPACE.join(lowered(text).split())


def text_of(symbol: str) -> str:
    """The character, word or phrase that a key carries, in lower case; else nothing."""
    if symbol.startswith((WORD, PHRASE, SAY)):
        return symbol.partition(":")[2].replace(SPACE, " ")
    return lowered(symbol).replace(SPACE, " ") if len(symbol) == 1 else ""


def label(symbol: str) -> str:
    """What the writer sees on a key."""
    if len(symbol) == 1:
        return symbol
    if page := page_of(symbol):
        return tr("Page {number}", number=page)
    commands = {
        BACK: tr("Delete"),
        SPEAK: tr("Speak"),
        HELP: tr("Call for help"),
        SLEEP: tr("Sleep"),
        WAKE: tr("Wake"),
    }
    return commands.get(symbol) or capitals(text_of(symbol))
