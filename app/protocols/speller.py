"""Calibration, and spelling letter by letter, on the matrix."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from app.protocols.selections import READING_S, SETTLE_S, Selections, SpellerSettings
from app.protocols.writing import UNDO, Writing
from assets.translations import tr
from processing.decoding import Readiness
from processing.errp.detector import ErrorVerdict
from processing.markers import EDIT_UNDO, SELECT_END, SELECT_START, Marker
from processing.metrics import bits_per_selection
from processing.model_file import Model
from processing.p300.decisions import Belief, Learned, Revision, Selection
from stimuli.matrix.commands import More

VERDICT_S = 1.0
"""How long a result stays up for the error detector."""
_RESULT_SHARE = 0.4  # Of the pause; the rest is for finding the next symbol.


class SpellerCalibration(Selections):
    """Cues each symbol of the goal in turn, or until told that it is enough. Shows no result."""

    def seen(self, marker: Marker, now_s: float) -> None:
        super().seen(marker, now_s)
        if marker.text == SELECT_END and self._started_s is not None:
            self.state = replace(self.state, symbols=self.state.goal[: len(self.state.symbols) + 1])
            self._close_selection(now_s + SETTLE_S)

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Readiness) and output.enough:
            self._abandon(now_s)
            self.state = replace(self.state, goal=self.state.symbols)
            self._show(message=tr("That is enough. Thank you."))
            self._next_s = now_s + SETTLE_S

    def _begin(self, cue: str | None, now_s: float) -> None:
        self._select(cue, self._settings.calibration_repetitions, self._settings.pause_s, now_s)


class Spelling(Selections):
    """Writes what the decoder selects: the goal's length in copy spelling, or without end.

    `learned` is the model that the decoder leaves behind, if it has learned one worth keeping.

    With a `reprieve`, a result that draws an error potential is withdrawn. The selection then goes
    on from its evidence so far, with that symbol's probability multiplied by the `reprieve`.
    """

    def __init__(
        self, settings: SpellerSettings, writing: Writing, rng: np.random.Generator
    ) -> None:
        super().__init__(settings, writing, rng)
        self.learned: Model | None = None
        self.reprieve: float | None = None
        self._on_trial: str | None = None
        self._evidence: dict[str, float] = {}
        self._began_s: float | None = None
        self._paused = False
        self._beliefs = 0
        self._written_s: list[float] = []

    def figures(self) -> dict[str, float]:
        state = self.state
        if not state.elapsed_s or not state.symbols:
            return {}
        figures = {"symbols_per_minute": state.correct_per_minute}
        if state.goal:
            accuracy = state.correct / len(state.symbols)
            bits = bits_per_selection(accuracy, sum(map(len, state.rows)))
            per_minute = 60 * max(len(state.symbols) - state.carried, 0) / state.elapsed_s
            figures |= {"accuracy": accuracy, "bits_per_minute": bits * per_minute}
        return figures

    def resume(self, now_s: float) -> None:
        self._paused = False
        super().resume(now_s)

    def pause(self, now_s: float) -> None:
        self._paused = True
        super().pause(now_s)

    def seen(self, marker: Marker, now_s: float) -> None:
        super().seen(marker, now_s)
        if marker.text == SELECT_START:
            self._beliefs = 0
            if self._began_s is None:  # The first selection is charged a whole pause too.
                self._began_s = marker.time_s - self._result_s

    def concluded(self, output: object, now_s: float) -> None:
        match output:
            case Belief(started_s) if started_s == self._started_s:
                self._believe(output)
            case Selection(started_s) if started_s == self._started_s:
                self._close_selection(now_s + self._result_s)
                self._take(output, now_s)
            case ErrorVerdict(is_error=True) if self._on_trial:
                self._withdraw(self._on_trial, now_s)
            case Revision():
                self._revise(output, now_s)
            case Learned(model):
                self.learned = model

    def order(self, what: str, now_s: float) -> None:
        if what != UNDO or not self._undo():
            return
        self._abandon(now_s)
        self._on_trial, self._evidence = None, {}
        self._outbox.append(Marker(now_s, EDIT_UNDO))
        self._show(message=tr("Paused") if self._paused else tr("The last symbol was undone"))
        self._next_s = now_s + READING_S

    def _begin(self, cue: str | None, now_s: float) -> None:
        self._select(cue, self._settings.repetitions, self._lead_in_s, now_s)

    def _take_prior(self) -> Mapping[str, float] | None:
        evidence, self._evidence, self._on_trial = self._evidence, {}, None
        return evidence if set(evidence) == set().union(*self.state.rows) else None

    def _withdraw(self, symbol: str, now_s: float) -> None:
        self._on_trial, self._evidence = None, dict(self.state.probabilities)
        self._evidence[symbol] = self._evidence.get(symbol, 1.0) * (self.reprieve or 1.0)
        self._undo()
        self._outbox += [Marker(now_s, EDIT_UNDO), Marker(now_s, f"edit/withdrawn {symbol}")]
        self._show(message=tr("Paused") if self._paused else tr("That result was withdrawn"))

    def _believe(self, belief: Belief) -> None:
        self._beliefs += 1
        self.state = replace(self.state, probabilities=belief.probabilities)
        if self._planner and not self._planner.complete:
            groups = self._planner.more(belief.probabilities, self._beliefs)
            if groups or self._planner.complete:
                self._outbox.append(More(groups, last=self._planner.complete))

    def _take(self, selection: Selection, now_s: float) -> None:
        if selection.symbol:
            # Marked here and not by the scene, so that it is recorded even if the window has died.
            self._outbox.append(Marker(now_s, f"result/{selection.symbol}"))
            self._write(selection, now_s)
            self.state = replace(self.state, elapsed_s=now_s - (self._began_s or 0.0))
        self._on_trial = selection.symbol if self.reprieve else None
        markers = ("feedback/shown",) if self._on_trial else ()
        self._show(result=selection.symbol, message=self._remark(selection), markers=markers)

    def _remark(self, selection: Selection) -> str:
        return "" if selection.symbol else tr("Nothing was selected")

    def _write(self, selection: Selection, now_s: float) -> None:
        self._written_s.append(selection.started_s)
        self.state = replace(self.state, symbols=(*self.state.symbols, str(selection.symbol)))

    def _undo(self) -> bool:
        symbols = self.state.symbols
        self._written_s = self._written_s[:-1]
        carried = min(self.state.carried, len(symbols[:-1]))
        self.state = replace(self.state, symbols=symbols[:-1], carried=carried)
        return bool(symbols)

    def _revise(self, revision: Revision, now_s: float) -> None:
        symbols, carried = self.state.symbols, self.state.carried
        revised = symbols[:carried] + tuple(
            revision.symbols.get(started_s, symbol)
            for started_s, symbol in zip(self._written_s, symbols[carried:], strict=True)
        )
        if revised != symbols:
            self.state = replace(self.state, symbols=revised)
            self._outbox.append(Marker(now_s, f"text/revised {''.join(revised)}"))
            if not (self._planner or self._paused):  # A new page would end a selection.
                self._show(message=tr("Earlier letters were revised"))

    @property
    def _result_s(self) -> float:
        return max(_RESULT_SHARE * self._settings.pause_s, VERDICT_S if self.reprieve else 0.0)

    @property
    def _lead_in_s(self) -> float:
        return (1 - _RESULT_SHARE) * self._settings.pause_s
