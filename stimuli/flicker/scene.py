"""The calibration's four targets as a state machine that counts frames."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import REST, TRIAL_ABORT, TRIAL_END, Marker, frequency_name
from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker, Hold, Trial
from stimuli.flicker.lamps import LAMPS, Lamps
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

Targets = tuple[tuple[float, ...], int | None, str]
"""The four targets' luminance, the one that the arrow points at, and the message."""


class TargetsScene(Rehearsed[Targets]):
    """Runs trials in the order they were sent. A `Hold` in mid-flicker marks `trial/abort`."""

    def __init__(self, flicker: Flicker) -> None:
        self._flicker = flicker
        self._labels = (*map(frequency_name, flicker.frequencies_hz), REST)
        self._waiting: deque[Trial] = deque()
        self._trial: Trial | None = None
        self._onset_frame = 0
        self._end_frame: int | None = None
        self._message = ""

    def begin(self, refresh_hz: float) -> None:
        self._refresh_hz = refresh_hz
        self._lamps = Lamps(self._flicker, refresh_hz)

    def handle(self, command: object) -> None:
        if isinstance(command, Hold):
            self._waiting.clear()
            self._trial, self._message = None, command.message
        elif not isinstance(command, Trial):
            raise DisplayError(
                tr("The targets do not know the command {name}.", name=type(command).__name__)
            )
        elif command.label in self._labels:
            self._waiting.append(command)
        else:
            raise DisplayError(
                tr(
                    "There is no target {label}. Choose one of {labels}.",
                    label=command.label,
                    labels=", ".join(self._labels),
                )
            )

    def advance(self, frame: int) -> Sequence[Marker]:
        markers = self._finish_trial(frame) if self._end_frame is not None else self._cue(frame)
        texts = self._lamps.advance(frame, on=self._end_frame is not None)
        return [*(Marker(0.0, text) for text in texts), *markers]

    def appearance(self) -> Targets:
        cued = None if self._trial is None else self._labels.index(self._trial.label)
        return (*(self._lamps.lights or (1.0,) * LAMPS), 1.0), cued, self._message

    def stimulus_on(self) -> bool:
        return self._lamps.lights is not None

    def _likely_looks(self) -> Iterator[Targets]:
        still = (1.0,) * len(self._labels)
        yield from ((still, None, text) for text in (SAMPLE_TEXT, tr("Paused")))
        yield from ((still, cued, "") for cued in range(len(still)))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Targets) -> None:
        from stimuli.flicker.painting import paint_targets

        paint_targets(painter, width, height, *look)

    def _cue(self, frame: int) -> list[Marker]:
        if self._trial is None and self._waiting:
            self._trial, self._message = self._waiting.popleft(), ""
            self._onset_frame = frame + round(self._trial.rest_s * self._refresh_hz)
        if self._trial is None or frame < self._onset_frame:
            return []
        frames = max(1, round(self._trial.duration_s * self._refresh_hz))
        self._end_frame = frame + frames
        return [Marker(0.0, f"ssvep/{self._trial.label}", frames / self._refresh_hz)]

    def _finish_trial(self, frame: int) -> list[Marker]:
        whole = self._end_frame is not None and frame >= self._end_frame
        if self._trial is not None and not whole:
            return []
        self._trial = self._end_frame = None
        return [Marker(0.0, TRIAL_END if whole else TRIAL_ABORT)]
