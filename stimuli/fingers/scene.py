"""The cueing hand and the decoded one, as a state machine that counts frames."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import TRIAL_ABORT, TRIAL_END, TRIAL_START, Marker
from stimuli.errors import DisplayError
from stimuli.fingers.commands import FINGERS, Cue, Message, Pose
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

LEVELS = 16
"""A finger is drawn in this many steps of flexion, so that its pictures can be kept."""
_BEND_S = 1.2
_EASE_S = 0.06


@dataclass(frozen=True)
class Look:
    """`bend` and `decoded` run from 0 to `LEVELS`. Without `decoded` there is one hand."""

    cued: str = ""
    bend: int = 0
    decoded: tuple[int, ...] = ()
    message: str = ""


class HandScene(Rehearsed[Look]):
    def __init__(self, decoding: bool = False) -> None:
        self._wanted: Sequence[float] = (0.0,) * len(FINGERS) if decoding else ()
        self._shown = list(self._wanted)
        self._look = Look()
        self._command: Cue | Message | None = None
        self._first_frame = self._frames = 0

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if isinstance(command, Pose):
            self._wanted = [min(max(own, 0.0), 1.0) for own in command.flexions]
        elif isinstance(command, Cue | Message):
            self._command = command
        else:
            raise DisplayError(
                tr("The hand does not know the command {name}.", name=type(command).__name__)
            )

    def advance(self, frame: int) -> Sequence[Marker]:
        markers = []
        if self._command:
            command, self._command = self._command, None
            markers = self._obey(command, frame)
        elif self._look.cued and frame >= self._first_frame + self._frames:
            self._look, markers = Look(), [Marker(0.0, TRIAL_END)]
        share = 1 - math.exp(-1 / (_EASE_S * self._refresh_hz))
        self._shown = [a + share * (b - a) for a, b in zip(self._shown, self._wanted, strict=False)]
        decoded = tuple(round(LEVELS * own) for own in self._shown)
        self._look = replace(self._look, bend=self._bend(frame), decoded=decoded)
        return markers

    def appearance(self) -> Look:
        return self._look

    def stimulus_on(self) -> bool:
        return bool(self._look.cued)

    def _likely_looks(self) -> Iterator[Look]:
        yield from (Look(message=text) for text in (SAMPLE_TEXT, tr("Paused")))
        for level in range(LEVELS + 1):
            decoded = (level,) * len(self._shown)
            yield from (Look(finger, level, decoded) for finger in FINGERS)
        yield Look(decoded=(0,) * len(self._shown))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Look) -> None:
        from stimuli.fingers.painting import paint_hands

        paint_hands(painter, width, height, look)

    def _obey(self, command: Cue | Message, frame: int) -> list[Marker]:
        cut_short = [Marker(0.0, TRIAL_ABORT)] if self._look.cued else []
        if isinstance(command, Message):
            self._look = Look(message=command.text)
            return cut_short
        self._look, self._first_frame = Look(command.finger), frame
        self._frames = max(1, round(command.duration_s * self._refresh_hz))
        texts = (f"fingers/{command.finger}", TRIAL_START)
        return [*cut_short, *(Marker(0.0, own, self._frames / self._refresh_hz) for own in texts)]

    def _bend(self, frame: int) -> int:
        if not self._look.cued:
            return 0
        bends = max(1, round(self._frames / self._refresh_hz / _BEND_S))
        phase = bends * (frame - self._first_frame) / self._frames
        return round(LEVELS * math.sin(math.pi * phase) ** 2)
