"""What the operator sees of Hex-o-Spell, and what the live and the replayed task share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from app.protocols.protocol import TaskProtocol
from app.protocols.writing import Writing
from assets.translations import tr
from processing.decoding import WindowDecision
from processing.hexospell.arrangement import GO_BACK
from processing.hexospell.arrow import Arrow, Steering
from processing.language import symbols
from processing.markers import SPACE, Marker, control_text
from stimuli.hexospell.commands import Board, Hexagons, View

COPY, FREE, GO, HALT = "hex/copy", "hex/free", "hex/go", "hex/halt"


@dataclass(frozen=True)
class HexWriting(Writing):
    """`scores` and `command` are the decoder's latest. `recorded` is a replay's own text."""

    view: View = field(default_factory=View)
    scores: Mapping[str, float] = field(default_factory=dict)
    command: str | None = None
    selections: int = 0
    right: int = 0
    recorded: str | None = None


def labels_of(hexagons: Hexagons) -> Hexagons:
    def label(key: str) -> str:
        if key == GO_BACK:
            return "↩ " + tr("Go back")
        return tr("Space") if key == SPACE else symbols.label(key)

    return tuple(tuple(map(label, keys)) for keys in hexagons)


class Steered(TaskProtocol):
    """Moves the arrow by the decoder's commands, while there is an arrow to move."""

    def __init__(self, state: HexWriting, steering: Steering) -> None:
        super().__init__()
        self.state = state
        self.steering = steering
        self._arrow: Arrow | None = None

    def _steer(self, decision: WindowDecision, stamp_s: float) -> Arrow | None:
        """The arrow, if the decision moved it on."""
        self._command(decision.command, stamp_s)
        self.state = replace(self.state, scores=decision.scores)
        if not self._arrow or decision.time_s <= self._arrow.time_s:
            return None
        arrow = self._arrow = self._arrow.after(decision, self.steering)
        view = View(self.state.view.board, arrow.angle_deg, arrow.length, "steer")
        self.state = replace(self.state, view=view)
        values = {"angle_deg": arrow.angle_deg, "length": arrow.length}
        self._outbox.append(Marker(stamp_s, control_text(values)))
        return arrow

    def _command(self, command: str | None, stamp_s: float) -> None:
        if command != self.state.command:
            self._outbox.append(Marker(stamp_s, f"command/{command or 'none'}"))
            self.state = replace(self.state, command=command)

    def _hold(self, stage: str) -> None:
        self._arrow = None
        self.state = replace(self.state, view=replace(self.state.view, stage=stage))

    def _show(self, board: Board) -> None:
        self.state = replace(self.state, view=View(board, board.angle_deg))

    def _set_text(self, text: str) -> None:
        self.state = replace(self.state, symbols=tuple(text.replace(" ", SPACE)))
