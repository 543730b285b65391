"""The text that a session's selections wrote, after revisions and the operator's undos."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from processing.language.draft import Draft, press
from processing.markers import EDIT_UNDO
from processing.p300.decisions import Selection
from processing.recording import Recording


@dataclass
class Transcript:
    """One recording's selections, by their `started_s`."""

    recording: Recording
    selections: dict[float, Selection] = field(default_factory=dict)

    @property
    def has_layout(self) -> bool:
        """Whether the symbols are the names of a writing layout's keys."""
        return self.recording.about.get("layout") not in (None, "", "classic")

    def revise(self, symbols: Mapping[float, str], probabilities: Mapping[float, float]) -> None:
        for at_s in symbols.keys() & self.selections.keys():
            probability = probabilities.get(at_s, self.selections[at_s].probability)
            self.selections[at_s] = replace(
                self.selections[at_s], symbol=symbols[at_s], probability=probability
            )

    def text(self, before: str, until_s: float = math.inf) -> str:
        """The session's text, given what it was `before` this recording."""
        standing = self._standing(until_s)
        if not self.has_layout:
            return before + "".join(symbol for symbol, _ in standing)
        begun = str(self.recording.about.get("text", ""))
        draft = Draft(text=begun)
        for symbol, probability in standing:
            draft, _ = press(draft, symbol, probability)
        # A recording that starts with text of its own has carried on from the one before.
        return draft.text if begun else before + draft.text

    def _standing(self, until_s: float) -> list[tuple[str, float]]:
        edits: Iterable[tuple[float, str, float]] = (
            *((s.decided_s, s.symbol, s.probability) for s in self.selections.values() if s.symbol),
            *(
                (marker.time_s, "", 0.0)
                for marker in self.recording.markers
                if marker.text == EDIT_UNDO and marker.time_s <= until_s
            ),
        )
        standing: list[tuple[str, float]] = []
        for _, symbol, probability in sorted(edits):
            standing = [*standing, (symbol, probability)] if symbol else standing[:-1]
        return standing
