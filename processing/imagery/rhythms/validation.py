"""Scores trials with models that have not seen them, and makes probabilities of the scores."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import optimize, special, stats
from sklearn.model_selection import StratifiedKFold

from processing.imagery.calibration import FOLDS, SIGNIFICANCE
from processing.imagery.rhythms.drift import recording_offsets
from processing.imagery.rhythms.examples import Examples
from processing.imagery.rhythms.stored import Method
from processing.ssvep.validation import summary


def held_out_logits(
    method: type[Method], examples: Examples, progress: Callable[[float], None]
) -> np.ndarray:
    """(windows, classes). All the windows of a trial are held out together."""
    trials, firsts = np.unique(examples.trials, return_index=True)
    logits = np.empty((len(examples.labels), examples.labels.max() + 1))
    folds = StratifiedKFold(FOLDS).split(trials, examples.labels[firsts])
    for done, (_, held) in enumerate(folds, 1):
        test = np.isin(examples.trials, trials[held])
        train = examples.where(~test)
        stated = method.fit(train).logits(examples.covariances)
        if method.recentres:
            count = examples.recordings.max() + 1
            offsets = recording_offsets(stated[~test], train.labels, train.recordings, count)
            stated -= offsets[examples.recordings]
        logits[test] = stated[test]
        progress(done / FOLDS)
    return logits


def sharpness(logits: np.ndarray, examples: Examples) -> float:
    """The factor that makes held-out logits the likeliest log probabilities.

    The truth is softened by half a trial of each class, so that it stays finite.
    """
    classes, trials = logits.shape[1], len(np.unique(examples.trials))
    truth = (np.eye(classes)[examples.labels] * trials + 0.5) / (trials + classes / 2)
    truth /= np.bincount(examples.labels)[examples.labels, None]
    size = logits.std(axis=1).mean() + 1e-12

    def cost(factor: float) -> float:
        return -(truth * special.log_softmax(factor * logits / size, axis=1)).sum()

    return float(optimize.minimize_scalar(cost, bounds=(0.02, 20.0)).x / size)


def trial_summary(
    classes: Sequence[str], labels: np.ndarray, trials: np.ndarray, scores: np.ndarray
) -> dict[str, Any]:
    """Accuracy is that of single windows. They overlap, so the test of chance counts trials."""
    numbers, firsts = np.unique(trials, return_index=True)
    chosen = np.array([scores[trials == number].mean(axis=0).argmax() for number in numbers])
    truth = labels[firsts]
    right, chance = (chosen == truth).sum(), np.bincount(truth).max() / len(truth)
    p_value = float(stats.binom.sf(right - 1, len(truth), chance))
    return summary(classes, labels, scores) | {
        "trials": len(truth),
        "trial_accuracy": float(right / len(truth)),
        "p_value": p_value,
        "better_than_chance": p_value < SIGNIFICANCE,
    }
