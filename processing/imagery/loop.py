"""The live decoder: it names each movement, hears the brain's verdict, and learns from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.channels import channel_rows
from processing.errp.detector import ErrorDetector, ErrorVerdict
from processing.imagery.classifier import MovementClassifier, epoching_for
from processing.markers import TRIAL_START
from processing.model_file import Model
from processing.p300.epochs import EpochStream
from processing.recording import Chunk, SignalInfo


@dataclass(frozen=True)
class Choice:
    """The movement of the trial that began at `time_s`; None if its EEG is missing."""

    time_s: float
    label: str | None


@dataclass(frozen=True)
class Judgement:
    """What becomes of the result shown at `time_s`, and whether the SVM learned from it."""

    time_s: float
    accepted: bool
    learned: bool


class MovementLoop:
    """Without a `detector` every result is accepted. Without a `strategy` nothing is learned."""

    def __init__(
        self, model: Model, detector: Model | None, strategy: str | None, info: SignalInfo
    ) -> None:
        self._classifier = MovementClassifier.of(model, strategy or "all")
        self._classes, self._adapts = model.settings["classes"], strategy is not None
        self._rows = channel_rows(model.channels, info)
        epoching = epoching_for(model.settings["window_s"])
        self._stream = EpochStream(epoching, len(self._rows), info.rate_hz)
        self._detector = ErrorDetector(detector, info) if detector else None
        self._onsets_s: list[float] = []
        self._unjudged: tuple[float, np.ndarray, int] | None = None

    def feed(self, chunk: Chunk) -> list[object]:
        self._stream.append(chunk.samples_uv[self._rows], chunk.times_s)
        self._onsets_s += [own.time_s for own in chunk.markers if own.text == TRIAL_START]
        if self._detector:
            return self._conclude(_passed(self._detector.feed(chunk)))
        shown = [(own.time_s, True) for own in chunk.markers if own.kind == "feedback"]
        return self._conclude(shown)

    def finish(self) -> list[object]:
        return self._conclude(_passed(self._detector.finish()) if self._detector else [])

    def _conclude(self, verdicts: Sequence[tuple[float, bool]]) -> list[object]:
        """In order of time, so that what is learned does not depend on the chunks."""
        outputs: list[object] = []
        for shown_s, accepted in verdicts:
            outputs += [*self._choices(before_s=shown_s), self._judge(shown_s, accepted)]
        return [*outputs, *self._choices(before_s=math.inf)]

    def _choices(self, before_s: float) -> list[Choice]:
        due_s = [s for s in self._onsets_s if s < before_s and self._stream.has_passed(s)]
        self._onsets_s = [s for s in self._onsets_s if s not in due_s]
        return [self._choose(onset_s) for onset_s in due_s]

    def _choose(self, onset_s: float) -> Choice:
        epoch_uv, self._unjudged = self._stream.cut(onset_s), None
        if epoch_uv is None or self._classifier.dead(epoch_uv[None]).all():
            return Choice(onset_s, None)
        features = self._classifier.features(epoch_uv[None])
        number = int(self._classifier.scores(features).argmax())
        self._unjudged = onset_s, features[0], number
        return Choice(onset_s, self._classes[number])

    def _judge(self, shown_s: float, accepted: bool) -> Judgement:
        example, self._unjudged, learned = self._unjudged, None, False
        if accepted and self._adapts and example and example[0] < shown_s:
            learned = bool(self._classifier.svm.learn(*example[1:]))
        return Judgement(shown_s, accepted, learned)


def _passed(outputs: Sequence[object]) -> list[tuple[float, bool]]:
    return [(own.time_s, not own.is_error) for own in outputs if isinstance(own, ErrorVerdict)]
