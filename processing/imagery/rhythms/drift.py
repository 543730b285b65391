"""Follows the slow drift of a classifier's output, without taking a held command for drift."""

import numpy as np

from processing.imagery.rhythms.covariances import STEP_S

HEAD_START_S = 5.0
"""The calibration counts as so much of the session."""
MEMORY_S = 60.0
HABIT_S = 10.0
"""How far back the share of each state is judged."""
LEAST_SHARE = 0.01
LEAK = 0.15
"""A pull back to the calibration, which decides when drift and habit explain the same."""
FURTHEST = 3.0
"""In standard deviations: an artefact may not pull further than this."""


def probabilities(logits: np.ndarray) -> np.ndarray:
    """The softmax of a short vector, at a fraction of the cost of SciPy's."""
    odds = np.exp(logits - logits.max())
    return odds / odds.sum()


class DriftTracker:
    """Re-centres logits by online expectation-maximisation, with no labels.

    The logits are taken for a mixture of states (the classes, and idling) whose `means`
    (states, classes) all move together, each with the covariance `spread`. Only what the likely
    state does not explain counts as drift. The states' shares are followed too, since a person
    may use one class far more than the others.
    """

    def __init__(self, means: np.ndarray, spread: np.ndarray) -> None:
        self._means, self._precision = means, np.linalg.inv(spread)
        self._shares = np.full(len(means), 1 / len(means))
        self._drift = np.zeros(means.shape[1])
        self._seen_s = HEAD_START_S

    def __call__(self, logits: np.ndarray) -> np.ndarray:
        """Take the next window's (classes,), and return them less the drift so far."""
        centred = logits - self._drift
        misses = centred - self._means
        distances = ((misses @ self._precision) * misses).sum(axis=1)
        states = probabilities(np.log(self._shares + LEAST_SHARE) - distances / 2)
        miss = states @ misses
        miss /= max(1.0, (miss @ self._precision @ miss) ** 0.5 / FURTHEST)
        self._seen_s = min(self._seen_s + STEP_S, MEMORY_S)
        self._drift += (miss - LEAK * self._drift) * STEP_S / self._seen_s
        self._shares += (states - self._shares) * STEP_S / min(self._seen_s, HABIT_S)
        return centred


def recording_offsets(
    values: np.ndarray, labels: np.ndarray, recordings: np.ndarray, count: int
) -> np.ndarray:
    """(count, features): how far each recording's windows lie from their classes' means.

    Unlike a recording's own mean, this does not depend on which classes it holds.
    """
    misses = values - class_means(values, labels)[labels]
    members = recordings == np.arange(count)[:, None]
    return members @ misses / np.maximum(members.sum(axis=1, keepdims=True), 1)


def class_means(values: np.ndarray, labels: np.ndarray) -> np.ndarray:
    return np.array([values[labels == number].mean(axis=0) for number in range(labels.max() + 1)])
