"""Finds the few channels that a person needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from joblib import Parallel, delayed
from sklearn.covariance import ledoit_wolf

from assets.translations import tr
from processing.channels import broken_channels, shared_channels
from processing.errors import DataError
from processing.metrics import auc
from processing.p300.calibration import gather
from processing.p300.epochs import Epoching
from processing.recording import Recording
from processing.spatial import shrunk
from processing.toolbox.validation import LetterSplit, letter_numbers

EPOCHING = Epoching(1.0, 10.0, 4, 0.0, 0.8, 16)
TOLERANCE = 0.01


@dataclass(frozen=True)
class ChannelRanking:
    """The best channel first. `aucs[k - 1]` is the held-out AUC with the best k."""

    channels: tuple[str, ...]
    aucs: tuple[float, ...]
    left_out: dict[str, str]

    @property
    def enough(self) -> int:
        """The fewest channels that come within `TOLERANCE` of the best AUC."""
        return next(k for k, own in enumerate(self.aucs, 1) if own >= max(self.aucs) - TOLERANCE)


def rank_channels(
    recordings: Sequence[Recording], jobs: int = 1, validation: str = "k-fold"
) -> ChannelRanking:
    """Forward selection for a shrinkage LDA, over one person's recordings together.

    Each fold ranks afresh on its own training letters, so the AUCs owe nothing to the choice.
    """
    splitter = LetterSplit(validation)
    if not recordings:
        raise DataError(tr("There are no channels to rank. Open a recording first."))
    names = shared_channels(recordings)
    trials, epochs_uv = gather(recordings, names, EPOCHING)
    # Unlike calibration, no repair: it would lend a channel what its neighbours know.
    broken = broken_channels(epochs_uv)
    rows = [row for row in range(len(names)) if row not in broken]
    if not rows:
        raise DataError(tr("No channel carries EEG. Check the electrodes, and calibrate again."))
    epochs_uv = epochs_uv[:, rows]
    labels = np.concatenate([trial.labels for trial in trials])
    folds = list(splitter.split(epochs_uv, labels, letter_numbers(trials)))
    (order, _), *held_out = Parallel(jobs)(
        delayed(_select)(epochs_uv, labels, train, test)
        for train, test in [(np.arange(len(labels)), np.arange(0)), *folds]
    )
    tested = np.concatenate([labels[test] for _, test in folds])
    return ChannelRanking(
        tuple(names[rows[row]] for row in order),
        tuple(auc(tested, scores) for scores in np.hstack([own for _, own in held_out])),
        {names[row]: reason for row, reason in broken.items()},
    )


def _select(
    epochs_uv: np.ndarray, labels: np.ndarray, train: np.ndarray, test: np.ndarray
) -> tuple[list[int], np.ndarray]:
    """The rows by what each adds to Fisher's criterion, and (k, tested) scores with the first k.

    A chosen channel is regressed out of the others, so the discriminant is a running sum.
    """
    _, channel_count, bins = epochs_uv.shape
    features = epochs_uv.reshape(len(labels), -1).astype(float)
    features = (features - features[train].mean(axis=0)) / (features[train].std(axis=0) + 1e-12)
    known, tested, targets = features[train], features[test], labels[train]
    target, other = known[targets].mean(axis=0), known[~targets].mean(axis=0)
    noise = known - np.where(targets[:, None], target, other)
    covariance, difference = shrunk(ledoit_wolf(noise)[0], 1e-6), target - other
    waiting = {row: slice(row * bins, (row + 1) * bins) for row in range(channel_count)}
    order, parts = [], []
    while waiting:
        weights = {r: np.linalg.solve(covariance[s, s], difference[s]) for r, s in waiting.items()}
        _, best = max((weights[row] @ difference[span], row) for row, span in waiting.items())
        span = waiting.pop(best)
        order.append(best)
        parts.append(tested[:, span] @ weights[best])
        slopes = np.linalg.solve(covariance[span, span], covariance[span])
        tested = tested - tested[:, span] @ slopes
        difference = difference - difference[span] @ slopes
        covariance = covariance - covariance[:, span] @ slopes
    return order, np.cumsum(parts, axis=0)
