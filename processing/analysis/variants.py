"""Held-out errors by repetition, for the variants that Rivet and Souloumiac (2007) tabulate."""

from collections.abc import Sequence

import numpy as np
from sklearn.svm import LinearSVC

from processing.p300.scoring import LinearScorer
from processing.p300.subspace import SubspaceClassifier
from processing.p300.trials import Trial
from processing.p300.validation import Scored, held_out_scores, repetition_length


def variant_errors(
    trials: Sequence[Trial], epochs_uv: np.ndarray, rate_hz: float, components: int | None
) -> np.ndarray:
    """The letters wrong after 1, 2, … repetitions, each scored by a model that never saw it.

    `epochs_uv` (epochs, channels, samples) are those of the cued `trials`, end to end. With no
    `components` there is no spatial filter, and the SVM sees every channel.
    """
    labels = np.concatenate([trial.labels for trial in trials])
    onsets = np.concatenate([trial.times_s for trial in trials]) * rate_hz

    def fit(mask: np.ndarray) -> LinearScorer:
        if components is None:
            return _unfiltered(epochs_uv[mask], labels[mask])
        subspace = SubspaceClassifier(components)
        return subspace.fit(epochs_uv[mask], labels[mask], onsets[mask]).scorer_

    return errors_by_repetition(held_out_scores(trials, epochs_uv, fit))


def errors_by_repetition(scored: Sequence[Scored]) -> np.ndarray:
    """Scores add up for each symbol, and a tie is an error.

    It runs to the usual number of repetitions. A letter with fewer keeps its last outcome.
    """
    outcomes = [_wrong_by_repetition(*own) for own in scored]
    usual = np.arange(int(np.median([len(own) for own in outcomes])))
    return np.sum([own.take(usual, mode="clip") for own in outcomes], axis=0)


def _wrong_by_repetition(trial: Trial, scores: np.ndarray) -> np.ndarray:
    symbols = sorted({symbol for group in trial.groups for symbol in group})
    lit = np.array([[symbol in group for symbol in symbols] for group in trial.groups])
    period = repetition_length(trial)
    totals = (lit * scores[:, None]).cumsum(axis=0)[period - 1 :: period]
    return (totals >= totals[:, [symbols.index(str(trial.cue))]]).sum(axis=1) > 1


def _unfiltered(epochs_uv: np.ndarray, labels: np.ndarray) -> LinearScorer:
    """The SVM of `SubspaceClassifier`, with the channels themselves as its sources."""
    spreads_uv = epochs_uv.std(axis=(0, 2))[:, None] + 1e-12
    features = (epochs_uv / spreads_uv).reshape(len(epochs_uv), -1)
    svm = LinearSVC(C=1 / features.shape[1], dual=True, tol=1e-2, random_state=0)
    svm.fit(features, labels)
    weights = svm.coef_.reshape(epochs_uv.shape[1:]) / spreads_uv
    return LinearScorer(weights, np.array(svm.intercept_[0]))
