"""The error detector, the same live and offline."""

from dataclasses import dataclass

from processing.channels import channel_rows
from processing.errp.stored import Detection
from processing.model_file import Model
from processing.p300.epochs import EpochStream
from processing.recording import Chunk, SignalInfo

FEEDBACK = "feedback"


@dataclass(frozen=True)
class ErrorVerdict:
    """On the result shown at `time_s`. `score` is above 0 for an error, and 0 if EEG was lost."""

    time_s: float
    score: float
    is_error: bool


class ErrorDetector:
    """Gives one `ErrorVerdict` for each `feedback/` marker, `wait_s` after it."""

    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._detection = Detection.of(model)
        self._rows = channel_rows(model.channels, info)
        self._stream = EpochStream(self._detection.epoching, len(self._rows), info.rate_hz)
        self._waiting_s: list[float] = []
        self.wait_s = self._detection.epoching.end_s

    def feed(self, chunk: Chunk) -> list[object]:
        self._waiting_s += [marker.time_s for marker in chunk.markers if marker.kind == FEEDBACK]
        self._waiting_s.sort()
        if chunk.times_s.size:
            self._stream.append(chunk.samples_uv[self._rows], chunk.times_s)
        verdicts: list[object] = []
        while self._waiting_s and self._stream.has_passed(self._waiting_s[0]):
            verdicts.append(self._verdict(self._waiting_s.pop(0)))
        return verdicts

    def finish(self) -> list[object]:
        waiting_s, self._waiting_s = self._waiting_s, []
        return [self._verdict(time_s) for time_s in waiting_s]

    def _verdict(self, time_s: float) -> ErrorVerdict:
        score = self._detection.score(self._stream.cut(time_s))
        return ErrorVerdict(time_s, score, score > 0)
