"""What has been written so far, and how fast."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from app.errors import SessionError
from assets.translations import tr
from processing.markers import CLASSIC_MATRIX, SPACE

Rows = tuple[tuple[str, ...], ...]
CLASSIC_ROWS: Rows = tuple(tuple(row) for row in CLASSIC_MATRIX)
UNDO = "undo"


@dataclass(frozen=True)
class Writing:
    """`goal` holds the symbols to copy, and is empty in free spelling.

    The first `carried` symbols come from an earlier task, and do not count in the speed.
    """

    rows: Rows = CLASSIC_ROWS
    goal: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()
    probabilities: Mapping[str, float] = field(default_factory=dict)
    elapsed_s: float = 0.0
    carried: int = 0
    labels: Mapping[str, str] = field(default_factory=dict)
    asleep: bool = False

    @property
    def text(self) -> str:
        return "".join(self.symbols).replace(SPACE, " ")

    @property
    def goal_text(self) -> str:
        return "".join(self.goal).replace(SPACE, " ")

    @property
    def correct(self) -> int:
        """In free spelling, whatever was not undone counts as right."""
        if not self.goal:
            return len(self.symbols)
        return sum(got == wanted for got, wanted in zip(self.symbols, self.goal, strict=False))

    @property
    def correct_per_minute(self) -> float:
        """Every pause is counted."""
        earlier = replace(self, symbols=self.symbols[: self.carried]).correct if self.carried else 0
        return 60 * max(self.correct - earlier, 0) / self.elapsed_s if self.elapsed_s > 0 else 0.0


def symbols_of(text: str, rows: Rows = CLASSIC_ROWS) -> tuple[str, ...]:
    """The matrix's symbols for a text typed in any case, with or without accents."""
    plain = unicodedata.normalize("NFKD", SPACE.join(text.split())).upper()
    symbols = tuple(letter for letter in plain if not unicodedata.combining(letter))
    if not symbols:
        raise SessionError(tr("There is no text to copy. Type a word first."))
    if absent := sorted(set(symbols).difference(*rows)):
        raise SessionError(
            tr(
                "The matrix has no key for {symbols}. Use letters, spaces and the digits 1 to 9.",
                symbols=" ".join(absent),
            )
        )
    return symbols
