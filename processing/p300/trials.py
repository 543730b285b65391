"""The labelled flashes of a recording, grouped into trials that validation keeps apart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from processing.markers import SELECT_ABORT, SELECT_START, Marker, in_time_order
from processing.p300.epochs import Epoching, EpochStream
from processing.p300.selection import in_selection_order
from processing.recording import Recording

ODDBALL_LABELS = {"stimulus/target": True, "stimulus/other": False}
ODDBALL_TRIALS = 5


@dataclass(frozen=True, eq=False)
class Trial:
    """One cued letter, or a stretch of an oddball run, which has neither `cue` nor `groups`.

    `times_s`, `labels` and `groups` (the symbols lit) have one entry for each flash.
    """

    times_s: np.ndarray
    labels: np.ndarray
    groups: tuple[tuple[str, ...], ...] = ()
    cue: str | None = None

    @classmethod
    def of_letter(cls, cue: str, times_s: np.ndarray, groups: Sequence[tuple[str, ...]]) -> "Trial":
        return cls(times_s, np.array([cue in group for group in groups]), tuple(groups), cue)

    def only(self, kept: np.ndarray) -> "Trial":
        """The trial with just the flashes that the boolean mask keeps."""
        groups = tuple(group for group, keep in zip(self.groups, kept, strict=False) if keep)
        return replace(self, times_s=self.times_s[kept], labels=self.labels[kept], groups=groups)


@dataclass
class CuedSelection:
    started_s: float
    cue: str | None = None
    flashes: list[Marker] = field(default_factory=list)
    aborted: bool = False


def cued_selections(markers: Sequence[Marker]) -> list[CuedSelection]:
    """The selections that ran to their end, and whose cue was among the symbols that flashed."""
    selections = [CuedSelection(-np.inf)]
    for marker in in_selection_order(markers):
        current = selections[-1]
        if marker.text == SELECT_START or (marker.kind == "cue" and current.cue is not None):
            selections.append(current := CuedSelection(marker.time_s))
        if marker.kind == "cue":
            current.cue = marker.value.strip()
        elif marker.kind == "flash":
            current.flashes.append(marker)
        elif marker.text == SELECT_ABORT:
            current.aborted = True
    return [
        selection
        for selection in selections
        if not selection.aborted and any(selection.cue in f.symbols for f in selection.flashes)
    ]


def labelled_trials(markers: Sequence[Marker], epoch_s: float) -> Iterator[Trial]:
    for selection in cued_selections(markers):
        times_s = np.array([flash.time_s for flash in selection.flashes])
        yield Trial.of_letter(str(selection.cue), times_s, [f.symbols for f in selection.flashes])
    stimuli = [marker for marker in in_time_order(markers) if marker.text in ODDBALL_LABELS]
    run = Trial(
        np.array([marker.time_s for marker in stimuli]),
        np.array([ODDBALL_LABELS[marker.text] for marker in stimuli]),
    )
    parts = np.arange(len(stimuli)) * ODDBALL_TRIALS // max(len(stimuli), 1)
    free_from_s = -np.inf
    for part in np.unique(parts):
        # Epochs that share samples with the stretch before would leak across folds.
        trial = run.only((parts == part) & (run.times_s >= free_from_s))
        if trial.times_s.size:
            free_from_s = trial.times_s[-1] + epoch_s
            yield trial


def cut_epochs(
    recording: Recording, rows: Sequence[int], epoching: Epoching, onsets_s: np.ndarray
) -> list[np.ndarray | None]:
    """Each onset's epoch as the decoder would cut it: (channels, bins), or None across a gap."""
    stream = EpochStream(epoching, len(rows), recording.info.rate_hz)
    epochs: list[np.ndarray | None] = [None] * len(onsets_s)
    waiting = list(np.argsort(onsets_s)[::-1])
    for chunk in recording.chunks(4096):
        stream.append(chunk.samples_uv[list(rows)], chunk.times_s)
        while waiting and stream.has_passed(onsets_s[waiting[-1]]):
            index = waiting.pop()
            epochs[index] = stream.cut(onsets_s[index])
    for index in waiting:
        epochs[index] = stream.cut(onsets_s[index])
    return epochs
