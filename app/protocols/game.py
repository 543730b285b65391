"""The spaceship game: turns decisions, or keys, into steering."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.protocols.flicker import WARNING_S, flicker_warning
from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.decoding import WindowDecision
from processing.markers import Marker, frequency_name
from stimuli.flicker.commands import Flicker, Hold
from stimuli.spaceship.commands import CONTROLS, Play, Rules, Steer, View

HISTORY_S = 20.0
_KEYS = {"left": "left", "right": "right", "space": "fire"}
_APPLAUSE_S = 3.0
_STALE_S = 1.0
_COASTING = Steer(None)


@dataclass(frozen=True)
class GameSettings:
    left_hz: float = 6.0
    right_hz: float = 10.0
    fire_hz: float = 15.0
    square_wave: bool = False
    short_calibration: bool = True
    method: str = "default"
    # A target takes 1.5 s to pass: time for a reaction, the response's decay and the release.
    turn_deg_per_s: float = 20.0
    target_size_deg: float = 30.0
    sound: bool = True

    @property
    def flicker(self) -> Flicker:
        return Flicker((self.left_hz, self.right_hz, self.fire_hz), self.square_wave)


@dataclass(frozen=True)
class Flight:
    """`view` is None until play begins. `decisions` are those of the last `HISTORY_S`."""

    targets: int = Rules.targets
    view: View | None = None
    steer: Steer = _COASTING
    shots: int = 0
    won: bool = False
    decisions: tuple[WindowDecision, ...] = ()


class Game(TaskProtocol):
    """`frequencies_hz` stand for left, right and fire; with none, the keyboard plays.

    The scene runs the game and reports it in markers, from which a new scene can go on.
    """

    def __init__(
        self,
        rules: Rules,
        frequencies_hz: Sequence[float] = (),
        *,
        warn: bool = False,
        limit_s: float = math.inf,
    ) -> None:
        super().__init__()
        self.state = Flight(rules.targets)
        self._classes = tuple(map(frequency_name, frequencies_hz))
        self._warn, self._limit_s = warn, limit_s
        self._play_s = self._end_s = self._stale_s = math.inf
        self._command: str | None = None
        self._keys: list[str] = []

    def figures(self) -> dict[str, float]:
        view = self.state.view
        if not view:
            return {}
        return {"hits": view.hits} | ({"seconds": view.elapsed_s} if self.state.won else {})

    def resume(self, now_s: float) -> None:
        if self._warn:
            self._outbox.append(Hold(flicker_warning()))
        self._play_s, self._warn = now_s + WARNING_S * self._warn, False

    def pause(self, now_s: float) -> None:
        self._play_s, self._keys = math.inf, []
        self._outbox.append(Hold(tr("Paused")))

    def tick(self, now_s: float) -> None:
        view = self.state.view
        self.finished = now_s >= self._end_s or bool(view and view.elapsed_s >= self._limit_s)
        if now_s >= self._play_s and not self.state.won:
            self._play_s = math.inf
            self._outbox.append(Play(self.state.view))
        if now_s >= self._stale_s:  # A stalled signal must not leave the ship turning.
            self._stale_s = math.inf
            self._steer(_COASTING)

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text.startswith("game/view "):
            numbers = marker.fields
            view = View(**numbers | {"hits": round(numbers["hits"])})  # type: ignore[arg-type]
            self.state = replace(self.state, view=view)
        elif marker.text == "game/fire":
            self.state = replace(self.state, shots=self.state.shots + 1)
        elif marker.text == "game/end":
            self.state = replace(self.state, won=True)
            self._end_s = now_s + _APPLAUSE_S

    def concluded(self, output: object, now_s: float) -> None:
        if not isinstance(output, WindowDecision):
            return
        recent = (own for own in self.state.decisions if own.time_s > output.time_s - HISTORY_S)
        self.state = replace(self.state, decisions=(*recent, output))
        if output.command != self._command:
            self._command = output.command
            self._outbox.append(Marker(output.time_s, f"command/{output.command or 'none'}"))
        controls = dict(zip(self._classes, CONTROLS, strict=True))
        left, right, fire = (output.evidence.get(name, 0.0) for name in self._classes)
        self._steer(Steer(controls.get(output.command or ""), (left, right, fire)))
        self._stale_s = now_s + _STALE_S

    def key(self, name: str, down: bool, now_s: float) -> None:
        if self._classes or name not in _KEYS:
            return
        self._keys = [held for held in self._keys if held != name] + [name] * down
        control = _KEYS[self._keys[-1]] if self._keys else None
        left, right, fire = (float(control == own) for own in CONTROLS)
        self._steer(Steer(control, (left, right, fire)))

    def _steer(self, steer: Steer) -> None:
        self.state = replace(self.state, steer=steer)
        self._outbox.append(steer)
