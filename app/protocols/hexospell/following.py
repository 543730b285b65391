"""Hex-o-Spell whose hexagons come with the signal."""

from collections import deque
from dataclasses import replace

from app.protocols.hexospell.state import COPY, FREE, GO, HALT, HexWriting, Steered, labels_of
from processing.decoding import WindowDecision
from processing.hexospell.arrangement import GO_BACK, HEXAGONS, Arrangement
from processing.hexospell.arrow import Arrow, Steering
from processing.language.composer import Draft, press
from processing.language.symbols import BACK
from processing.markers import EDIT_UNDO, SPACE, Marker
from stimuli.hexospell.commands import BETWEEN_HEXAGONS, BOARD, CHOSEN, TEXT, Board

NEARLY_FULL = 0.5
"""The subject stopped when the recorded arrow was full, so a later one counts from this length."""


def read_board(marker: Marker) -> Board | None:
    """What a `hex/board` marker shows; None if it is damaged."""
    names, _, angle = marker.text.removeprefix(BOARD).rpartition("angle_deg=")
    hexagons = tuple(tuple(own.split()) for own in names.split(BETWEEN_HEXAGONS))
    if len(hexagons) != HEXAGONS or not angle.isdecimal():
        return None
    return Board(hexagons, labels_of(hexagons), float(angle))


class HexFollower(Steered):
    """Steers an arrow of its own over the recorded hexagons, and writes what that selects."""

    def __init__(self, steering: Steering) -> None:
        super().__init__(HexWriting(recorded=""), steering)
        self._waiting: deque[Marker] = deque()
        self._draft: Draft | None = None
        self._began_s = 0.0

    def seen(self, marker: Marker, now_s: float) -> None:
        """Markers run ahead of the decoder, so each waits for the decision of its own time."""
        if marker.kind == "hex" or marker.text == EDIT_UNDO:
            self._waiting.append(marker)

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, WindowDecision):
            return
        while self._waiting and self._waiting[0].time_s < output.time_s:
            self._follow(self._waiting.popleft())
        arrow = self._steer(output, output.time_s)
        if arrow and arrow.full:
            self._choose(arrow)

    def _follow(self, marker: Marker) -> None:
        name, _, rest = marker.text.partition(" ")
        if name in (COPY, FREE):
            self._draft, self._began_s = None, marker.time_s
            self.state = HexWriting(goal=tuple(rest), command=self.state.command, recorded="")
        elif name == TEXT:
            text = rest.replace(SPACE, " ")
            self.state = replace(self.state, recorded=text)
            if not self._draft:
                self.state = replace(self.state, carried=len(text))
                self._redraft(Draft(text=text))
        elif name == BOARD:
            self._hold("wait")
            self._show(read_board(marker) or Board())
        elif name == GO:
            self._go(marker)
        elif name == CHOSEN and self._arrow and self._arrow.length >= NEARLY_FULL:
            self._choose(self._arrow)
        elif name in (CHOSEN, HALT) and self._arrow:
            self._hold("wait")
        elif name == EDIT_UNDO and self._draft:
            self._redraft(press(self._draft, BACK)[0])

    def _go(self, marker: Marker) -> None:
        try:
            pace = marker.fields
        except ValueError:
            return
        turn_deg_per_s, confirm_s = pace.get("turn_deg_per_s", 0), pace.get("confirm_s", 0)
        if 0 < turn_deg_per_s < 1000 and confirm_s > 0:
            self.steering = replace(
                self.steering, turn_deg_per_s=turn_deg_per_s, confirm_s=confirm_s
            )
            self._arrow = Arrow(marker.time_s, self.state.view.board.angle_deg)

    def _choose(self, arrow: Arrow) -> None:
        shown = Arrangement(self.state.view.board.hexagons)
        keys = shown.hexagons[arrow.hexagon]
        self._hold("chosen")
        if shown.spread and keys and keys != (GO_BACK,):
            self._outbox.append(Marker(arrow.time_s, f"result/{keys[0]}"))
            self._redraft(press(self._draft or Draft(), keys[0])[0])
            self.state = replace(
                self.state,
                selections=self.state.selections + 1,
                elapsed_s=arrow.time_s - self._began_s,
            )

    def _redraft(self, draft: Draft) -> None:
        self._draft = draft
        self._set_text(draft.text)
