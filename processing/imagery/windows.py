"""Labels the last few seconds of the signal, ten times a second."""

import numpy as np

from processing.channels import channel_rows
from processing.decoding import WindowDecision
from processing.imagery.classifier import MovementClassifier, epoching_for
from processing.markers import TRIAL_START
from processing.model_file import Model
from processing.p300.epochs import EpochStream
from processing.recording import Chunk, SignalInfo

STEP_S = 0.1


class WindowDecoder:
    """Slow potentials are locked to the go signal, so only a `trial/start` leads to a command.

    It comes with the first window that begins at or after that marker.
    """

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._classifier = MovementClassifier.of(model)
        self._classes, self._window_s = model.settings["classes"], model.settings["window_s"]
        self._rows = channel_rows(model.channels, info)
        self._stream = EpochStream(epoching_for(self._window_s), len(self._rows), info.rate_hz)
        self._onsets_s: list[float] = []
        self._first_s: float | None = None
        self._steps = 0

    def feed(self, chunk: Chunk) -> list[object]:
        self._stream.append(chunk.samples_uv[self._rows], chunk.times_s)
        self._onsets_s += [own.time_s for own in chunk.markers if own.text == TRIAL_START]
        if self._first_s is None:
            if not chunk.times_s.size:
                return []
            self._first_s = float(chunk.times_s[0])
        decisions = []
        while self._stream.has_passed(start_s := self._first_s + self._steps * STEP_S):
            self._steps += 1
            decisions.append(self._decide(start_s))
        return [own for own in decisions if own]

    def finish(self) -> list[object]:
        return []

    def _decide(self, start_s: float) -> WindowDecision | None:
        due_s = [own for own in self._onsets_s if own <= start_s]
        del self._onsets_s[: len(due_s)]
        if (scores := self._scores(start_s)) is None:
            return None
        of_trial = self._scores(due_s[-1]) if due_s else None
        command = None if of_trial is None else self._classes[of_trial.argmax()]
        return WindowDecision(
            start_s + self._window_s,
            self._classes[scores.argmax()],
            command,
            dict(zip(self._classes, scores.tolist(), strict=True)),
            {name: float(name == command) for name in self._classes},
        )

    def _scores(self, start_s: float) -> np.ndarray | None:
        epoch_uv = self._stream.cut(start_s)
        if epoch_uv is None or self._classifier.dead(epoch_uv[None]).all():
            return None
        return self._classifier.scores(self._classifier.features(epoch_uv[None]))[0]
