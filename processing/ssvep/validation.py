"""How well a method does on trials that it has not seen."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import stats

from processing.metrics import auc
from processing.ssvep.method import Method
from processing.ssvep.trials import Trial

FOLDS = 4
SIGNIFICANCE = 0.005


def fold_numbers(trials: Sequence[Trial], folds: int) -> np.ndarray:
    """Deals each class's trials to the folds in turn."""
    names = [trial.name for trial in trials]
    return np.array([names[:place].count(name) % folds for place, name in enumerate(names)])


def held_out_scores(
    method: Method, trials: Sequence[Trial], progress: Callable[[float], None] = lambda share: None
) -> list[np.ndarray]:
    """Each trial's (windows, classes), from a method fitted without that trial."""
    folds = fold_numbers(trials, FOLDS)
    scores = {}
    for fold in np.unique(folds):
        progress(fold / FOLDS)
        fitted = method.fit([trials[place] for place in np.flatnonzero(folds != fold).tolist()])
        for place in np.flatnonzero(folds == fold).tolist():
            scores[place] = fitted.scores(*fitted.windows_of(trials[place]))
    return [scores[place] for place in sorted(scores)]


def summary(classes: Sequence[str], truth: np.ndarray, scores: np.ndarray) -> dict[str, Any]:
    """Accuracy, AUC and confusion of (windows, classes) scores. An absent class has no AUC."""
    counts = np.zeros((len(classes), len(classes)))
    np.add.at(counts, (truth, scores.argmax(axis=1)), 1)
    aucs = {
        name: auc(truth == number, scores[:, number])
        for number, name in enumerate(classes)
        if 0 < (truth == number).sum() < len(truth)
    }
    return {
        "classes": list(classes),
        "auc": float(np.mean(list(aucs.values()))) if aucs else None,
        "auc_by_class": aucs,
        "accuracy": float(counts.trace() / counts.sum()),
        "confusion": (counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)).tolist(),
    }


def auc_against_rest(classes: Sequence[str], truth: np.ndarray, scores: np.ndarray) -> dict:
    """By frequency. One with no response still differs from the other frequencies, but not rest."""
    aucs = {}
    for number, name in enumerate(classes[:-1]):
        pair = np.isin(truth, (number, len(classes) - 1))
        aucs[name] = auc(truth[pair] == number, scores[pair, number])
    return aucs


def trial_accuracies(
    method: Method, trials: Sequence[Trial], scores: Sequence[np.ndarray]
) -> np.ndarray:
    pairs = zip(trials, scores, strict=True)
    return np.array([np.mean(s.argmax(axis=1) == method.classes.index(t.name)) for t, s in pairs])


def p_value(method: Method, trials: Sequence[Trial], scores: Sequence[np.ndarray]) -> float:
    """Binomial test of the trials whose mean score names their class: windows are dependent."""
    truth = np.array([method.classes.index(trial.name) for trial in trials])
    right = (np.array([own.mean(axis=0).argmax() for own in scores]) == truth).sum()
    return float(stats.binom.sf(right - 1, len(truth), np.bincount(truth).max() / len(truth)))
