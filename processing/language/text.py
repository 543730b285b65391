"""What counts as a word and a sentence, for the models and the keyboard alike."""

import re
import unicodedata

_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)*")
_SENTENCE_END = re.compile(r"(?<=[.?!])\s+|\n")


def lowered(text: str) -> str:
    """Lower case, with composed accents and plain apostrophes."""
    return unicodedata.normalize("NFC", text.lower()).replace("’", "'")


def capitals(text: str) -> str:
    """As the keys write it. A letter whose capital is two letters, like ß, stays as it is."""
    text = lowered(text)
    if len(text.upper()) == len(text):
        return text.upper()
    return "".join(c.upper() if len(c.upper()) == 1 else c for c in text)


def unfinished_word(text: str) -> str:
    """The word that `text` ends in; empty after a space or punctuation."""
    start = len(text)
    while start and (text[start - 1].isalnum() or text[start - 1] == "'"):
        start -= 1
    return text[start:].lstrip("'")


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def sentences(text: str) -> list[str]:
    """The last one is empty if `text` ends in a finished sentence and a space."""
    return [" ".join(sentence.split()) for sentence in _SENTENCE_END.split(text)]
