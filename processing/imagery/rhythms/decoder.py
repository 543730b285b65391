"""The decoder of imagined movement, the same live and offline."""

import numpy as np

from processing.channels import channel_rows
from processing.decoding import WindowDecision
from processing.imagery.rhythms.covariances import CovarianceStream, Window
from processing.imagery.rhythms.drift import probabilities
from processing.imagery.rhythms.stored import Parts
from processing.markers import REST
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo
from processing.ssvep.commands import Latch


class RhythmDecoder:
    """Gives a `WindowDecision` every 0.1 s, once a whole window has come without a gap.

    A gap, or a signal that is mostly flat or wild, gives one decision that drops the command, and
    no more until it is over. Rest is a label, but never a command.
    """

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._channels, self._parts = model.channels, Parts.of(model)
        self._commands = [name for name in self._parts.classes if name != REST]
        self.continue_with(info)

    def continue_with(self, info: SignalInfo) -> None:
        """Go on to the session's next signal, keeping the drift that was found."""
        self._rows = channel_rows(self._channels, info)
        bands_hz = self._parts.method.bands_hz
        self._stream = CovarianceStream(bands_hz, self._parts.window_s, info.rate_hz)
        self._latch, self._deciding = Latch(), False

    def feed(self, chunk: Chunk) -> list[object]:
        windows = self._stream.feed(chunk.samples_uv[self._rows], chunk.times_s)
        return [decision for window in windows if (decision := self._decide(window))]

    def finish(self) -> list[object]:
        return []

    def _decide(self, window: Window) -> WindowDecision | None:
        parts = self._parts
        covariances = None if window.covariances is None else parts.repair(window.covariances)
        if covariances is None:
            return self._dropped(window.end_s)
        self._deciding = True
        logits = parts.method.logits(covariances[None])[0]
        stated = probabilities(parts.tracker(logits) if parts.tracker else logits)
        scores = dict(zip(parts.classes, stated.tolist(), strict=True))
        rest_last = np.array([scores.get(name, 0.0) for name in (*self._commands, REST)])
        command, evidence = self._latch(covariances, rest_last)
        return WindowDecision(
            window.end_s,
            parts.classes[stated.argmax()],
            None if command is None else self._commands[command],
            scores,
            dict(zip(self._commands, evidence.tolist(), strict=True)),
        )

    def _dropped(self, time_s: float) -> WindowDecision | None:
        if not self._deciding:
            return None
        self._latch, self._deciding, classes = Latch(), False, self._parts.classes
        return WindowDecision(
            time_s,
            REST if REST in classes else classes[0],
            None,
            dict.fromkeys(classes, 1 / len(classes)),
            dict.fromkeys(self._commands, 0.0),
        )
