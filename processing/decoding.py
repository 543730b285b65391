"""The one decoding path that live, replayed and offline sessions share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from processing.recording import Chunk, Recording

ANSWER_KINDS = frozenset({"cue", "result", "ssvep", "imagery", "fingers"})
_LABELLED_KINDS = {"stimulus": "stimulus/shown", "feedback": "feedback/shown"}


class Decoder(Protocol):
    """Causal, and indifferent to how the signal is cut. Its outputs are frozen dataclasses."""

    def feed(self, chunk: Chunk) -> list[object]:
        """Take all of the signal's rows, and return what they let the decoder conclude."""

    def finish(self) -> list[object]:
        """The signal has ended: conclude what is still open."""


@dataclass(frozen=True)
class WindowDecision:
    """What a continuous decoder makes of the window that ends at `time_s`.

    `label` is the best class, and `command` the one to act on now. `scores` run from 0 to 1 for
    every class. `evidence` says how near each command is to being given: 1 while it is on.
    """

    time_s: float
    label: str
    command: str | None
    scores: Mapping[str, float]
    evidence: Mapping[str, float]


@dataclass(frozen=True)
class Readiness:
    """How good a model of the calibration so far would be, on held-out trials."""

    trials: int
    accuracy: float
    enough: bool


@dataclass(frozen=True)
class Together:
    """Several decoders on one signal."""

    decoders: Sequence[Decoder]

    def feed(self, chunk: Chunk) -> list[object]:
        return [output for decoder in self.decoders for output in decoder.feed(chunk)]

    def finish(self) -> list[object]:
        return [output for decoder in self.decoders for output in decoder.finish()]


def without_answers(chunk: Chunk) -> Chunk:
    """Hide cues, results and labels, so that no decoder can read them."""
    if not chunk.markers:
        return chunk
    markers = tuple(
        replace(marker, text=_LABELLED_KINDS[kind]) if kind in _LABELLED_KINDS else marker
        for marker in chunk.markers
        if (kind := marker.kind) not in ANSWER_KINDS
    )
    return Chunk(chunk.samples_uv, chunk.times_s, markers)


def run_decoder(decoder: Decoder, recording: Recording, chunk_size: int = 4096) -> Iterator[object]:
    """Everything that the decoder would have concluded had the recording been live."""
    for chunk in recording.chunks(chunk_size):
        yield from decoder.feed(without_answers(chunk))
    yield from decoder.finish()
