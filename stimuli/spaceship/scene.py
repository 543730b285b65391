"""The spaceship game as a scene: countdown, play, pause and finish."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from math import ceil, exp
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import Marker
from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker, Hold
from stimuli.flicker.lamps import Lamps
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed
from stimuli.spaceship.commands import CONTROLS, Play, Rules, Steer
from stimuli.spaceship.game import (
    END,
    FIRE,
    HIT,
    START,
    Game,
    Shot,
    check_rules,
    first_view,
    view_text,
)
from stimuli.spaceship.picture import Burst, Picture

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

COUNTDOWN_S = 3
VIEWS_PER_S = 10
BURST_S = 0.8
EVIDENCE_SMOOTHING_S = 0.15
"""Evidence comes about ten times a second. Shown as it comes, it would flicker at that rate."""


class _Phase(Enum):
    HELD = auto()
    COUNTDOWN = auto()
    PLAYING = auto()
    OVER = auto()


class SpaceshipScene(Rehearsed[Picture]):
    """Without `flicker` it is a keyboard game. A `Steer` during the countdown waits for its end."""

    def __init__(self, flicker: Flicker | None, rules: Rules) -> None:
        self._flicker = flicker
        self._rules = rules
        self._commands: deque[Play | Steer | Hold] = deque()
        self._phase = _Phase.HELD
        self._steer = Steer(None)
        self._evidence = self._steer.evidence
        self._burst: Burst | None = None
        self._message = ""
        self._frame = -1
        self._start_frame = self._next_view_frame = 0

    def sounds(self) -> Mapping[str, str]:
        return {FIRE: "shot", HIT: "hit", END: "finish"} if self._rules.sound else {}

    def begin(self, refresh_hz: float) -> None:
        check_rules(self._rules)
        self._refresh_hz = refresh_hz
        self._lamps = None if self._flicker is None else Lamps(self._flicker, refresh_hz)
        self._game = Game(self._rules, refresh_hz, first_view(self._rules))

    def handle(self, command: object) -> None:
        if not isinstance(command, Play | Steer | Hold):
            raise DisplayError(
                tr("The game does not know the command {name}.", name=type(command).__name__)
            )
        if isinstance(command, Steer) and command.control not in (None, *CONTROLS):
            raise DisplayError(tr("The ship has no control {name}.", name=command.control))
        self._commands.append(command)

    def advance(self, frame: int) -> Sequence[Marker]:
        texts: list[str] = []
        # Dropped frames are played unseen, under the control that was on before them.
        for _ in range(frame - self._frame - 1):
            texts += self._step()
        self._frame = frame
        while self._commands:
            texts += self._obey(self._commands.popleft())
        texts += self._step()
        if self._phase is _Phase.COUNTDOWN and frame >= self._start_frame:
            texts += self._start()
        if self._phase is _Phase.PLAYING and frame >= self._next_view_frame:
            texts.append(self._mark_view())
        if self._lamps is not None:
            texts = self._lamps.advance(frame, on=self._phase is _Phase.PLAYING) + texts
        return [Marker(0.0, text) for text in texts]

    def appearance(self) -> Picture:
        left_s = (self._start_frame - self._frame) / self._refresh_hz
        return Picture(
            self._game.view,
            Steer(self._game.control, self._evidence),
            self._rules.targets,
            None if self._lamps is None else self._lamps.lights,
            self._game.shot,
            self._burst,
            countdown=min(COUNTDOWN_S, ceil(left_s)) if self._phase is _Phase.COUNTDOWN else 0,
            over=self._phase is _Phase.OVER,
            message=self._message,
            hint=self._hint() if self._phase is _Phase.COUNTDOWN else "",
        )

    def stimulus_on(self) -> bool:
        return self._lamps is not None and self._lamps.lights is not None

    def _likely_looks(self) -> Iterator[Picture]:
        from stimuli.spaceship.sprites import GAUGE_STEPS

        still = self.appearance()
        yield from (replace(still, message=text) for text in (SAMPLE_TEXT, tr("Paused")))
        yield from (
            replace(still, countdown=own + 1, hint=self._hint()) for own in range(COUNTDOWN_S)
        )
        aimed = replace(still.view, heading_deg=still.view.target_deg, hits=1)
        yield replace(still, view=aimed, shot=Shot(0.0, True), burst=Burst(0.0))
        yield replace(still, view=aimed, over=True)
        for step in range(GAUGE_STEPS + 1):
            share = step / GAUGE_STEPS
            yield replace(still, steer=Steer("fire", (share, share, share)))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Picture) -> None:
        from stimuli.spaceship.painting import paint_game

        paint_game(painter, width, height, look)

    def _hint(self) -> str:
        if self._flicker is None:
            return tr("Turn with ← and →. Fire with the space bar.")
        return tr("Look at a square to turn, and at the triangle to fire.")

    def _obey(self, command: Play | Steer | Hold) -> list[str]:
        if isinstance(command, Hold):
            self._message = command.message
            return self._hold()
        if isinstance(command, Play):
            texts = self._release()
            view = command.view or first_view(self._rules)
            self._game = Game(self._rules, self._refresh_hz, view)
            self._phase, self._message = _Phase.COUNTDOWN, ""
            self._start_frame = self._frame + round(COUNTDOWN_S * self._refresh_hz)
            return texts
        if self._phase in (_Phase.COUNTDOWN, _Phase.PLAYING):
            self._steer = command
        return self._game.steer(command.control) if self._phase is _Phase.PLAYING else []

    def _start(self) -> list[str]:
        if self._game.over:
            return self._finish()
        self._phase = _Phase.PLAYING
        texts = [START] if self._game.view.elapsed_s == self._game.view.hits == 0 else []
        return [*texts, self._mark_view(), *self._game.steer(self._steer.control)]

    def _hold(self) -> list[str]:
        if self._phase in (_Phase.HELD, _Phase.OVER):
            return []
        texts = self._game.land_shot()
        if self._game.over:
            return texts + self._finish()
        self._phase = _Phase.HELD
        return [*texts, *self._release(), self._mark_view()]

    def _finish(self) -> list[str]:
        self._phase = _Phase.OVER
        return [*self._release(), self._mark_view(), END]

    def _release(self) -> list[str]:
        self._steer = Steer(None)
        return self._game.steer(None)

    def _step(self) -> list[str]:
        self._animate()
        if self._phase is not _Phase.PLAYING:
            return []
        aimed_deg = self._game.view.target_deg
        texts = self._game.step()
        if HIT in texts:
            self._burst = Burst(aimed_deg)
            texts += self._finish() if self._game.over else [self._mark_view()]
        return texts

    def _animate(self) -> None:
        kept = exp(-1 / (EVIDENCE_SMOOTHING_S * self._refresh_hz))
        # The comparison also turns NaN into no evidence.
        wanted = (min(1.0, share) if share > 0 else 0.0 for share in self._steer.evidence)
        left, right, fire = (
            goal + kept * (shown - goal) if abs(shown - goal) > 0.001 else goal
            for shown, goal in zip(self._evidence, wanted, strict=True)
        )
        self._evidence = (left, right, fire)
        if self._burst is not None:
            age = self._burst.age + 1 / (BURST_S * self._refresh_hz)
            self._burst = replace(self._burst, age=age) if age < 1 else None

    def _mark_view(self) -> str:
        self._next_view_frame = self._frame + round(self._refresh_hz / VIEWS_PER_S)
        return view_text(self._game.view)
