"""Writing by Hex-o-Spell: choose a group, then one of its symbols, at one's own pace."""

import math
from dataclasses import replace
from functools import partial

from app.protocols.composing import Drafting, Prediction, Predictor
from app.protocols.hexospell.settings import HexospellSettings
from app.protocols.hexospell.state import COPY, FREE, GO, HALT, HexWriting, Steered, labels_of
from app.protocols.protocol import Consult
from app.protocols.writing import UNDO, Writing
from assets.translations import tr
from processing.decoding import WindowDecision
from processing.hexospell.arrangement import GO_BACK, HEXAGONS, Arrangement, groups, spread
from processing.hexospell.arrow import SECTOR_DEG, Arrow, Steering
from processing.language.composer import wanted_key
from processing.language.symbols import BACK
from processing.markers import EDIT_UNDO, SIGNAL_GAP, Marker
from processing.metrics import bits_per_selection
from stimuli.hexospell.commands import Board, Choose, Message, Point
from stimuli.imagery.commands import class_name

SYMBOLS = HEXAGONS * (HEXAGONS - 1)
USUAL_ACCURACY = 0.95
"""Tells the language model how likely Delete is to be wanted after a symbol."""
_CHOSEN_S, _READING_S = 0.4, 3.0
_LOADING_S, _GRACE_S = 60.0, 1.0
"""How long the language model may take, at first and later, before the task goes on without."""


class HexSpelling(Steered, Drafting):
    """Copies `writing.goal`, or writes freely."""

    def __init__(
        self,
        settings: HexospellSettings,
        steering: Steering,
        predictor: Predictor,
        writing: Writing,
    ) -> None:
        state = HexWriting(goal=writing.goal, carried=len(writing.symbols))
        Steered.__init__(self, state, steering)
        Drafting.__init__(self, predictor, writing.text, writing.goal_text)
        self._set_text(writing.text)
        self._settings = settings
        self._prediction: Prediction | None = None
        self._shown = Arrangement(())
        self._group: int | None = None
        self._refused: int | None = None
        self._board_s = self._go_s = math.inf
        self._grace_s = _LOADING_S
        self._ticked_s: float | None = None
        self._begun = self._running = False

    def figures(self) -> dict[str, float]:
        state = self.state
        if not state.elapsed_s or not (state.selections or self.finished):
            return {}
        figures = {"symbols_per_minute": state.correct_per_minute}
        if self.goal:
            accuracy = state.right / max(state.selections, 1)
            bits = bits_per_selection(accuracy, SYMBOLS) * state.selections
            figures |= {"accuracy": accuracy, "bits_per_minute": 60 * bits / state.elapsed_s}
        return figures

    def resume(self, now_s: float) -> None:
        if not self._begun:
            task = f"{COPY} {''.join(self.state.goal)}" if self.goal else FREE
            self._outbox.append(Marker(now_s, task))
        self._begun = self._running = True
        self._outbox += [Message(tr("Get ready")), Consult(partial(self.predictor, self.draft))]
        self._board_s, self._go_s = now_s, now_s + _READING_S

    def pause(self, now_s: float) -> None:
        self._halt(now_s)
        self._outbox.append(Message(tr("Paused")))

    def tick(self, now_s: float) -> None:
        if self._ticked_s is not None:
            elapsed_s = self.state.elapsed_s + now_s - self._ticked_s
            self.state, self._ticked_s = replace(self.state, elapsed_s=elapsed_s), now_s
        if self.goal and self._time_is_up:
            self._finish(now_s)
        elif now_s >= self._board_s:
            self._lay_out(now_s)
        elif now_s >= self._go_s:
            self._go_s, self._arrow = math.inf, Arrow(now_s, SECTOR_DEG * self._shown.start)
            own = self.steering
            pace = f"turn_deg_per_s={own.turn_deg_per_s:g} confirm_s={own.confirm_s:g}"
            self._outbox.append(Marker(now_s, f"{GO} {own.turn} {own.confirm} {pace}"))

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == SIGNAL_GAP and self._arrow:
            self._arrow = replace(self._arrow, length=0.0)

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Prediction):
            if output.draft == self.draft and self._group is None:
                self._prediction = output
        elif isinstance(output, WindowDecision) and self._running:
            arrow = self._steer(output, now_s)
            if arrow and arrow.full:
                self._choose(arrow.hexagon, now_s)
            elif arrow:
                self._outbox.append(Point(arrow.angle_deg, arrow.length))

    def order(self, what: str, now_s: float) -> None:
        if what == UNDO and self.draft.text and not self.finished:
            self._outbox.append(Marker(now_s, EDIT_UNDO))
            self._type(BACK)
            if self._running:
                self._hold("wait")
                self._board_s, self._go_s = now_s, now_s + self._settings.pause_s

    @property
    def _time_is_up(self) -> bool:
        return self.state.elapsed_s >= self._settings.patience_s * len(self.goal)

    def _lay_out(self, now_s: float) -> None:
        if self.copied:
            self._finish(now_s)
            return
        if not self._prediction:
            if now_s < self._board_s + self._grace_s:
                return
            self._prediction = replace(self.predictor, language=None)(self.draft)
        keyboard, group = self._prediction.keyboard, self._group
        self._shown = groups(keyboard, self._refused) if group is None else spread(keyboard, group)
        hint = tr(
            "{turn}: turn the arrow   ·   {confirm}: choose",
            turn=class_name(self.steering.turn),
            confirm=class_name(self.steering.confirm),
        )
        hexagons, angle_deg = self._shown.hexagons, SECTOR_DEG * self._shown.start
        board = Board(hexagons, labels_of(hexagons), angle_deg, self.draft.text, self.goal, hint)
        self._show(board)
        self._outbox.append(board)
        # A board that comes late is left to be read for just as long.
        self._go_s += now_s - self._board_s
        self._board_s, self._grace_s, self._ticked_s = math.inf, _GRACE_S, now_s

    def _choose(self, hexagon: int, now_s: float) -> None:
        keys = self._shown.hexagons[hexagon]
        if self._group is None:
            self._group = hexagon if keys else None
        elif keys in ((), (GO_BACK,)):
            self._group, self._refused = None, self._group
        else:
            self._select(keys[0], now_s)
        self._hold("chosen")
        self._outbox.append(Choose(hexagon, self.draft.text))
        self._board_s, self._go_s = now_s + _CHOSEN_S, now_s + self._settings.pause_s

    def _select(self, symbol: str, now_s: float) -> None:
        """A selection is right if it advances the text, or is the quickest way to mend it."""
        assert self._prediction
        before, keyboard, state = self.draft, self._prediction.keyboard, self.state
        self._outbox.append(Marker(now_s, f"result/{symbol}"))
        self._type(symbol)
        text = self.draft.text
        advanced = len(text) > len(before.text) and self.goal.startswith(text)
        right = bool(self.goal) and (advanced or symbol == wanted_key(self.goal, before, keyboard))
        self.state = replace(self.state, selections=state.selections + 1, right=state.right + right)

    def _type(self, symbol: str) -> None:
        self._press(symbol, USUAL_ACCURACY)
        self._set_text(self.draft.text)
        self._group = self._refused = self._prediction = None
        self._outbox.append(Consult(partial(self.predictor, self.draft)))

    def _halt(self, now_s: float) -> None:
        self._hold("wait")
        self._command(None, now_s)
        self.state = replace(self.state, scores={})
        self._outbox.append(Marker(now_s, HALT))
        self._board_s = self._go_s = math.inf
        self._running, self._ticked_s = False, None

    def _finish(self, now_s: float) -> None:
        if not self.finished:
            self._halt(now_s)
            self.finished = True
