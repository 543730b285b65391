"""The decoder of a model of imagery, the same live and offline."""

from scipy import special

from processing.channels import channel_rows
from processing.decoding import Decoder, WindowDecision
from processing.imagery.classifier import METHOD
from processing.imagery.rhythms.covariances import CovarianceStream
from processing.imagery.rhythms.csp import Csp
from processing.imagery.windows import WindowDecoder
from processing.model_file import Model
from processing.recording import Chunk, SignalInfo


def decoder_for(model: Model, info: SignalInfo) -> Decoder:
    """Gives a `WindowDecision` every 0.1 s."""
    return (WindowDecoder if model.method == METHOD else RhythmDecoder)(model, info)


class RhythmDecoder:
    def __init__(self, model: Model, info: SignalInfo) -> None:
        self._method, self._classes = Csp(**model.arrays), model.settings["classes"]
        self._rows = channel_rows(model.channels, info)
        self._stream = CovarianceStream(Csp.bands_hz, model.settings["window_s"], info.rate_hz)

    def feed(self, chunk: Chunk) -> list[object]:
        decisions: list[object] = []
        for window in self._stream.feed(chunk.samples_uv[self._rows], chunk.times_s):
            if window.covariances is not None:
                stated = special.softmax(self._method.logits(window.covariances[None])[0])
                scores = dict(zip(self._classes, stated.tolist(), strict=True))
                label = self._classes[stated.argmax()]
                command = label if label != "rest" and scores[label] >= 0.8 else None
                evidence = {n: min(p / 0.8, 1.0) for n, p in scores.items() if n != "rest"}
                decisions.append(WindowDecision(window.end_s, label, command, scores, evidence))
        return decisions

    def finish(self) -> list[object]:
        return []
