"""The text that a session's selections wrote, after revisions and the operator's undos."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from processing.language.draft import Draft, press
from processing.markers import EDIT_UNDO
from processing.p300.decisions import Selection
from processing.recording import Recording


@dataclass
class Transcript:
    """One recording's selections, by their `started_s`."""

    recording: Recording
    selections: dict[float, Selection] = field(default_factory=dict)
    _drafted: tuple[list[tuple[str, float]], Draft] | None = field(
        default=None, init=False, repr=False, compare=False
    )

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
        # The text is asked for at every selection, and has usually only grown since the last.
        pressed, draft = self._drafted or ([], Draft(text=begun))
        if standing[: len(pressed)] != pressed:
            pressed, draft = [], Draft(text=begun)
        for symbol, probability in standing[len(pressed) :]:
            draft, _ = press(draft, symbol, probability)
        self._drafted = standing, draft
        # A recording that starts with text of its own has carried on from the one before.
        return draft.text if begun else before + draft.text

    def _standing(self, until_s: float) -> list[tuple[str, float]]:
        edits: Iterable[tuple[float, str, float]] = (
            *((s.decided_s, s.symbol, s.probability) for s in self.selections.values() if s.symbol),
            *((time_s, "", 0.0) for time_s in self._undos_s if time_s <= until_s),
        )
        standing: list[tuple[str, float]] = []
        for _, symbol, probability in sorted(edits):
            if symbol:
                standing.append((symbol, probability))
            else:
                del standing[-1:]
        return standing

    @cached_property
    def _undos_s(self) -> list[float]:
        return [marker.time_s for marker in self.recording.markers if marker.text == EDIT_UNDO]
