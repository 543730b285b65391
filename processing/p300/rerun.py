"""Runs a speller's decoder over recordings, in order, as one session."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING

from processing.channels import shared_channels
from processing.decoding import without_answers
from processing.markers import SELECT_START, Marker
from processing.model_file import Model
from processing.p300.decisions import FlashScore, Revision, Selection, Stopping
from processing.p300.decoder import SpellerDecoder
from processing.p300.selection import in_selection_order
from processing.p300.transcript import Transcript
from processing.paradigms import Options
from processing.recording import Recording, SignalInfo

if TYPE_CHECKING:
    from processing.p300.unsupervised import UnsupervisedDecoder

CHUNK_SAMPLES = 4096


@dataclass
class Rerun:
    """For each recording, a transcript and each flash's score by its time.

    Without a model, times are shifted so that the recordings follow each other. `reliable` is
    false if no response was then shown to be real.
    """

    transcripts: list[Transcript] = field(default_factory=list)
    scores: list[dict[float, float]] = field(default_factory=list)
    reliable: bool = True

    def text(self, until_s: float = float("inf")) -> str:
        """The text at a moment of the last recording."""
        text = ""
        for transcript in self.transcripts[:-1]:
            text = transcript.text(text)
        return self.transcripts[-1].text(text, until_s)


def rerun(recordings: Sequence[Recording], model: Model | None, options: Options) -> Rerun:
    """What was chosen live holds, unless the options say otherwise."""
    result = Rerun()
    decoder: SpellerDecoder | UnsupervisedDecoder
    if model is None:
        # Imported here, so that decoding with a model does not wait for scikit-learn to load.
        from processing.p300 import unsupervised

        info = SignalInfo(tuple(shared_channels(recordings)), recordings[0].info.rate_hz)
        decoder = learner = unsupervised.UnsupervisedDecoder(info)
        for recording in _one_after_another(recordings):
            _follow(decoder, recording, options, result)
            for transcript in result.transcripts:
                transcript.revise(learner.symbols, learner.probabilities)
        result.reliable = learner.reliable
        return result
    for index, recording in enumerate(recordings):
        if not (index and options.adapt):
            adapt = options.adapt or bool(recording.about.get("adapt"))
            decoder = SpellerDecoder(model, recording.info, adapt=adapt)
        _follow(decoder, recording, options, result)
    return result


def _follow(
    decoder: "SpellerDecoder | UnsupervisedDecoder",
    recording: Recording,
    options: Options,
    result: Rerun,
) -> None:
    result.transcripts.append(transcript := Transcript(recording))
    result.scores.append(scores := {})
    decoder.attach(recording.info)
    decoder.stopping = _stopping(recording, options)
    weighs = _Weigher(recording, options.language) if options.language else None
    if weighs and not transcript.has_layout:
        # A layout's live priors know its suggestions and pages, so those stay.
        markers = tuple(marker for marker in recording.markers if marker.kind != "prior")
        recording = replace(recording, markers=markers)
    for chunk in chain(map(without_answers, recording.chunks(CHUNK_SAMPLES)), [None]):
        for output in decoder.steps(chunk):
            if isinstance(output, FlashScore):
                scores[output.time_s] = output.score
            elif isinstance(output, Selection):
                transcript.selections[output.started_s] = output
            elif isinstance(output, Revision):
                for own in result.transcripts:
                    own.revise(output.symbols, {})
            elif isinstance(output, Marker) and weighs:
                decoder.prior = weighs(output.time_s, result.text(output.time_s))


class _Weigher:
    """The language's prior over the symbols that a recording's selection shows."""

    def __init__(self, recording: Recording, language: str) -> None:
        from processing.language.model import load_language_model

        self._model = load_language_model(language)
        self._symbols: dict[float, dict[str, None]] = {}
        shown: dict[str, None] = {}
        for marker in in_selection_order(recording.markers):
            if marker.text == SELECT_START:
                shown = self._symbols[marker.time_s] = {}
            elif marker.kind == "flash":
                shown.update(dict.fromkeys(marker.symbols))

    def __call__(self, started_s: float, text: str) -> dict[str, float]:
        from processing.language.composer import letter_prior

        return letter_prior(self._model, text, self._symbols[started_s])


def _stopping(recording: Recording, options: Options) -> Stopping:
    if options.repetitions is None and (live := recording.about.get("stopping")):
        return Stopping(live["threshold"], live["repetitions"], bool(live.get("needs_attention")))
    return Stopping(repetitions=options.repetitions)


def _one_after_another(recordings: Sequence[Recording]) -> list[Recording]:
    """A revision names a selection by its time, so no two recordings may share one."""
    shifted: list[Recording] = []
    free_s = -float("inf")
    for recording in recordings:
        times_s = [*recording.times_s[:1], *recording.times_s[-1:]]
        times_s += [marker.time_s for marker in recording.markers]
        if times_s:
            by_s = float(max(0.0, free_s - min(times_s)))
            markers = tuple(marker.shifted(by_s) for marker in recording.markers)
            moved_s = recording.times_s + by_s if by_s else recording.times_s
            shifted.append(replace(recording, times_s=moved_s, markers=markers))
            free_s = max(times_s) + by_s + 1.0
    return shifted
