"""The writer's own words, word pairs and phrases."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from assets.translations import tr
from processing.errors import DataError
from processing.language.symbols import MAX_PHRASE_LENGTH, is_nameable
from processing.language.text import lowered, sentences, words
from processing.text_file import read_text

VERSION = 1
MAX_ENTRIES = 20_000
MAX_WORD_LENGTH = 30
MAX_BYTES = 16 * 2**20
_TABLES = ("words", "pairs", "sentences")
_SURROGATE = re.compile("[\ud800-\udfff]")
"""JSON can spell one, but UTF-8 cannot save it."""


@dataclass(frozen=True)
class Lexicon:
    """How often the writer wrote each thing, in lower case, the most recent last.

    A pair is two words with a space between; the first is empty at the start of a sentence.
    """

    words: Mapping[str, int] = field(default_factory=dict)
    pairs: Mapping[str, int] = field(default_factory=dict)
    sentences: Mapping[str, int] = field(default_factory=dict)

    def learn(self, text: str) -> "Lexicon":
        """This lexicon, with `text` counted once more."""
        said = sentences(lowered(text))
        runs = [[word for word in words(each) if len(word) <= MAX_WORD_LENGTH] for each in said]
        phrases = (
            each for each in said if " " in each and is_nameable(each[: MAX_PHRASE_LENGTH + 1])
        )
        return Lexicon(
            _counted(self.words, (word for run in runs for word in run)),
            _counted(self.pairs, (" ".join(pair) for run in runs for pair in pairwise(["", *run]))),
            _counted(self.sentences, phrases),
        )

    def phrases(self, count: int) -> tuple[str, ...]:
        """The sentences written most often; among equals, the most recent."""
        return tuple(_ranked(self.sentences)[:count])

    def to_json(self) -> str:
        tables = {name: dict(getattr(self, name)) for name in _TABLES}
        return json.dumps({"version": VERSION, **tables}, ensure_ascii=False, indent=1)

    @classmethod
    def from_json(cls, text: str) -> "Lexicon":
        try:
            document = json.loads(text.removeprefix("\ufeff"))
            version = document["version"]
        except (ValueError, TypeError, KeyError, RecursionError):
            raise _damaged() from None
        if isinstance(version, int) and version > VERSION:
            raise DataError(tr("The learned words were saved by a newer Evoke. Update Evoke."))
        if version != VERSION or not all(_is_table(document.get(name)) for name in _TABLES):
            raise _damaged()
        return cls(*(document[name] for name in _TABLES))

    @classmethod
    def from_file(cls, path: Path) -> "Lexicon":
        try:
            text = read_text(path, MAX_BYTES)
        except DataError:
            raise _damaged() from None
        return cls.from_json(text)


def _damaged() -> DataError:
    return DataError(tr("The learned words are damaged. Restore them from a copy, or erase them."))


def _is_table(table: object) -> bool:
    return isinstance(table, dict) and all(
        key.strip() and not _SURROGATE.search(key) and type(count) is int and 0 < count < 2**53
        for key, count in table.items()
    )


def _ranked(counts: Mapping[str, int]) -> list[str]:
    return sorted(counts, key=counts.__getitem__)[::-1]


def _counted(before: Mapping[str, int], entries: Iterable[str]) -> dict[str, int]:
    counts = dict(before)
    for entry in entries:
        counts[entry] = counts.pop(entry, 0) + 1
    for entry in _ranked(counts)[MAX_ENTRIES:]:
        del counts[entry]
    return counts
