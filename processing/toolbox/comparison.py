"""Scores pipelines against each other, on the same flashes and the same folds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

from assets.translations import tr
from processing.channels import channel_rows, shared_channels
from processing.errors import DataError
from processing.p300.calibration import bin_onsets, cleaned, gather
from processing.p300.epochs import Epoching
from processing.p300.methods import Method, method_named
from processing.p300.trials import Trial, cut_epochs
from processing.recording import Recording
from processing.toolbox.assembly import method_of
from processing.toolbox.spec import PipelineSpec
from processing.toolbox.validation import LetterSplit, Merit, letter_numbers

Candidate = str | Path | PipelineSpec
"""A method's name, a pipeline's file, or a pipeline."""


@dataclass(frozen=True, eq=False)
class Standing:
    """How a candidate did on each recording, in the order given, and on average."""

    name: str
    candidate: Candidate
    by_recording: tuple[Merit, ...]

    @property
    def mean(self) -> Merit:
        return Merit.mean(self.by_recording)


def compare(
    recordings: Sequence[Recording],
    pipelines: Sequence[Candidate],
    validation: str = "k-fold",
    jobs: int = 1,
    progress: Callable[[float], None] = lambda share: None,
) -> list[Standing]:
    """The best mean AUC first. Each recording is trained and tested by itself."""
    if not recordings or not pipelines:
        raise DataError(tr("There is nothing to compare. Choose a recording and a pipeline."))
    splitter = LetterSplit(validation)
    methods = [_method(candidate) for candidate in pipelines]
    trials = [_shared_trials(own, methods, place) for place, own in enumerate(recordings, 1)]
    merits = []
    for merit in Parallel(jobs, return_as="generator")(
        delayed(_held_out_merit)(recording, own, method, splitter)
        for method in methods
        for recording, own in zip(recordings, trials, strict=True)
    ):
        merits.append(merit)
        progress(len(merits) / (len(methods) * len(recordings)))
    starts = range(0, len(merits), len(recordings))
    standings = [
        Standing(name, candidate, tuple(merits[start : start + len(recordings)]))
        for name, candidate, start in zip(_names(pipelines), pipelines, starts, strict=True)
    ]
    return sorted(standings, key=lambda standing: -standing.mean.auc)


def labelled_epochs(
    recordings: Sequence[Recording], pipeline: Candidate = "lda"
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """X, y and groups for scikit-learn: (epochs, channels, bins) in µV, labels and letters."""
    method, names = _method(pipeline), shared_channels(recordings)
    trials, epochs_uv = gather(recordings, names, method.epoching(recordings[0].info.rate_hz))
    labels = np.concatenate([trial.labels for trial in trials])
    return cleaned(epochs_uv, names, method).epochs_uv, labels, letter_numbers(trials)


def _method(candidate: Candidate) -> Method:
    if isinstance(candidate, PipelineSpec):
        return method_of(candidate)
    return method_named(str(candidate))


def _names(pipelines: Sequence[Candidate]) -> list[str]:
    names: list[str] = []
    for own in pipelines:
        stem = own.name if isinstance(own, PipelineSpec) else Path(own).name
        numbered = (f"{stem} ({copy})" if copy > 1 else stem for copy in count(1))
        names.append(next(name for name in numbered if name not in names))
    return names


def _shared_trials(recording: Recording, methods: Sequence[Method], place: int) -> list[Trial]:
    """The flashes that have EEG under the epoch of every method."""
    rate_hz = recording.info.rate_hz
    epochings = [method.epoching(rate_hz) for method in methods]
    start_s = min(own.start_s for own in epochings) - 2 / rate_hz
    end_s = max(own.end_s for own in epochings) + 2 / rate_hz
    try:
        names = shared_channels([recording])[:1]
        return gather([recording], names, Epoching(1.0, 9.0, 1, start_s, end_s, 1))[0]
    except DataError as error:
        raise DataError(
            tr("Recording {number} cannot be scored. {reason}", number=place, reason=error)
        ) from error


def _held_out_merit(
    recording: Recording, trials: Sequence[Trial], method: Method, splitter: LetterSplit
) -> Merit:
    epoching, names = method.epoching(recording.info.rate_hz), shared_channels([recording])
    onsets_s = np.concatenate([trial.times_s for trial in trials])
    cut = cut_epochs(recording, channel_rows(names, recording.info), epoching, onsets_s)
    epochs_uv = cleaned(np.array(cut, dtype=np.float32), names, method).epochs_uv
    labels, letters = np.concatenate([trial.labels for trial in trials]), letter_numbers(trials)
    onsets = bin_onsets(trials, epoching)
    scored = []
    for train, test in splitter.split(epochs_uv, labels, letters):
        scorer = method.fit(epochs_uv[train], labels[train], onsets[train]).scorer_
        scored += [(trials[n], scorer(epochs_uv[letters == n])) for n in np.unique(letters[test])]
    return Merit.of(scored)
