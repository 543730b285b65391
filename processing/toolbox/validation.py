"""Folds that keep each letter whole, and the figures of merit on held-out scores."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from sklearn.metrics import accuracy_score, balanced_accuracy_score
from sklearn.model_selection import BaseCrossValidator

from assets.translations import tr
from processing.errors import DataError
from processing.metrics import auc, roc
from processing.p300.trials import Trial
from processing.p300.validation import FOLDS, Scored

VALIDATIONS = ("k-fold", "hold-out", "leave-one-out")


class LetterSplit(BaseCrossValidator):
    """A scikit-learn splitter whose `groups` number the letters in the order of time.

    `k-fold` deals the letters into `folds`; `hold-out` tests on the last quarter.
    """

    def __init__(self, validation: str = "k-fold", folds: int = FOLDS) -> None:
        if validation not in VALIDATIONS:
            raise DataError(
                tr(
                    "There is no validation {name}. Choose one of {known}.",
                    name=validation,
                    known=", ".join(VALIDATIONS),
                )
            )
        self.validation = validation
        self.folds = folds

    def get_n_splits(self, X: object = None, y: object = None, groups: object = None) -> int:
        return len(list(self._iter_test_masks(X, y, groups)))

    def _iter_test_masks(self, X: object, y: object, groups: object) -> Iterator[np.ndarray]:
        letters = np.unique(np.asarray(groups), return_inverse=True)[1]
        count = letters.max() + 1
        if count < 2:
            raise ValueError("expected the groups of two letters or more")
        if self.validation == "hold-out":
            yield letters >= count - max(1, count // 4)
            return
        folds = min(self.folds, count) if self.validation == "k-fold" else count
        yield from (letters % folds == fold for fold in range(folds))


def letter_numbers(trials: Sequence[Trial]) -> np.ndarray:
    """Each flash's group for `LetterSplit`."""
    return np.repeat(np.arange(len(trials)), [len(trial.labels) for trial in trials])


def letter_accuracy(scored: Sequence[Scored], repetitions: int | None = None) -> float | None:
    """The share of letters whose cue alone has the best mean score. None for an oddball."""
    right = []
    for trial, scores in scored:
        if trial.cue is None:
            continue
        shown: Counter[frozenset[str]] = Counter()
        own: defaultdict[str, list[float]] = defaultdict(list)
        for group, score in zip(trial.groups, scores, strict=True):
            shown[frozenset(group)] += 1
            if repetitions is None or shown[frozenset(group)] <= repetitions:
                for symbol in group:
                    own[symbol].append(score)
        wanted = np.mean(own.pop(trial.cue))
        right.append(all(np.mean(rival) < wanted for rival in own.values()))
    return float(np.mean(right)) if right else None


@dataclass(frozen=True, eq=False)
class Merit:
    """`roc` is the share of targets found at 0, 1, … 100% false alarms."""

    auc: float
    accuracy: float
    weighted_accuracy: float
    letters_one_repetition: float | None
    letters: float | None
    roc: np.ndarray

    @classmethod
    def of(cls, scored: Sequence[Scored]) -> "Merit":
        labels = np.concatenate([trial.labels for trial, _ in scored])
        scores = np.concatenate([own for _, own in scored])
        return cls(
            auc(labels, scores),
            float(accuracy_score(labels, scores > 0)),
            float(balanced_accuracy_score(labels, scores > 0)),
            letter_accuracy(scored, 1),
            letter_accuracy(scored),
            roc(labels, scores),
        )

    @classmethod
    def mean(cls, merits: Sequence["Merit"]) -> "Merit":
        """Each figure over those that have it."""
        columns = zip(*map(astuple, merits), strict=True)
        known = ([value for value in column if value is not None] for column in columns)
        means: list[Any] = [sum(values) / len(values) if values else None for values in known]
        return cls(*means)

    def figures(self) -> dict[str, float | None]:
        return {name: value for name, value in vars(self).items() if name != "roc"}
