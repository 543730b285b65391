"""The flicker's decoder, the same live and offline."""

import math
from collections import deque

import numpy as np

from processing.channels import channel_rows
from processing.decoding import WindowDecision
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo
from processing.ssvep.blocks import BLOCK, RATE_HZ, Block, BlockStream
from processing.ssvep.stored import method_of
from processing.ssvep.trials import FlickerClock


class SsvepDecoder:
    """Gives a `WindowDecision` every 0.1 s, once a whole window has come without a gap.

    A gap drops the command. A model made without calibration never gives rest as its label.
    """

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._method, self._repair = method_of(model)
        self._classes = self._method.classes
        self._labels = len(self._classes) - (not model.settings.get("calibrated", True))
        self._rows = np.array(channel_rows(model.channels, info))
        self._stream = BlockStream(info.rate_hz, self._method.frequencies_hz)
        self._prepare = self._method.preparation()
        self._commander = self._method.commander()
        self._clock = FlickerClock()
        self._recent: deque[np.ndarray] = deque(maxlen=math.ceil(self._method.length / BLOCK))
        self._latest: WindowDecision | None = None

    def feed(self, chunk: Chunk) -> list[object]:
        self._clock.note(chunk.markers)
        if not chunk.times_s.size:
            return []
        blocks = self._stream.feed(chunk.samples_uv.take(self._rows, axis=0), chunk.times_s)
        if blocks:
            self._clock.forget(blocks[0].end_s)
        return [decision for block in blocks if (decision := self._decide(block))]

    def finish(self) -> list[object]:
        return []

    def _decide(self, block: Block) -> WindowDecision | None:
        if block.fresh:
            self._recent.clear()
            self._commander = self._method.commander()
        if self._repair:
            block = Block(block.end_s, self._repair(block.samples_uv), block.fresh)
        self._recent.append(self._prepare(block))
        if len(self._recent) != self._recent.maxlen:
            return self._dropped(block.end_s)
        window = np.concatenate(self._recent, axis=-1)[..., -self._method.length :]
        flicker_s = self._clock(block.end_s - self._method.length / RATE_HZ, block.end_s)
        scores = self._method.scores(window[None], np.array([flicker_s]))[0]
        command, evidence = self._commander(window, scores)
        self._latest = WindowDecision(
            block.end_s,
            self._classes[int(scores[: self._labels].argmax())],
            None if command is None else self._classes[command],
            dict(zip(self._classes, scores.tolist(), strict=True)),
            dict(zip(self._classes[:-1], evidence.tolist(), strict=True)),
        )
        return self._latest

    def _dropped(self, time_s: float) -> WindowDecision | None:
        """One decision without a command, so that none stays on while the window refills."""
        latest, self._latest = self._latest, None
        if latest is None:
            return None
        scores = dict.fromkeys(self._classes, 1 / len(self._classes))
        evidence = dict.fromkeys(latest.evidence, 0.0)
        return WindowDecision(time_s, self._classes[self._labels - 1], None, scores, evidence)
