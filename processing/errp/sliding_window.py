"""Linear SVMs, one against the rest, that adapt over a sliding window (Artusi et al. 2011)."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from assets.translations import tr
from processing.errors import DataError
from processing.errp.incremental_svm import IncrementalSvm, checked_example

STRATEGIES = ("all", "uncertain")


class SlidingSvm(ClassifierMixin, BaseEstimator):
    """Always the exact SVM of the window: `examples_` and `labels_`, oldest first.

    Strategy `all` learns every example offered; `uncertain` only those with |f(x)| < 1 on the
    machine of their label. A class that has left the window scores −1 everywhere, and can return.
    """

    def __init__(self, cost: float = 1.0, window: int = 40, strategy: str = "all") -> None:
        self.cost = cost
        self.window = window
        self.strategy = strategy

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Examples × features, oldest first. Of more than a window, each class keeps its newest."""
        examples, labels = validate_data(self, X, y, dtype=float)
        check_classification_targets(labels)
        self.classes_ = np.unique(labels)
        self._check_settings()
        newer = np.empty(len(labels), dtype=int)
        for name in self.classes_:
            newer[labels == name] = np.arange(np.sum(labels == name))[::-1]
        kept = np.sort(np.argsort(newer, kind="stable")[: self.window])
        self.examples_, self.labels_ = examples[:0], labels[:0]
        # Two classes need one machine, which is positive for the second.
        names = self.classes_[1:] if len(self.classes_) == 2 else self.classes_
        self.machines_ = {name: IncrementalSvm(examples.shape[1], self.cost) for name in names}
        for index in kept:
            self._add(examples[index], labels[index])
        return self

    @property
    def coef_(self) -> np.ndarray:
        """Machines × features."""
        return np.array([machine.weights for machine in self.machines_.values()])

    @property
    def intercept_(self) -> np.ndarray:
        return np.array([machine.bias for machine in self.machines_.values()])

    def decision_function(self, X: ArrayLike) -> np.ndarray:
        """Examples × classes; with two classes, one value each, positive for the second."""
        check_is_fitted(self)
        values = validate_data(self, X, reset=False) @ self.coef_.T + self.intercept_
        return values[:, 0] if len(self.classes_) == 2 else values

    def predict(self, X: ArrayLike) -> np.ndarray:
        values = self.decision_function(X)
        return self.classes_[(values > 0).astype(int) if values.ndim == 1 else values.argmax(1)]

    def learn(self, x: ArrayLike, label: Any) -> bool:
        """Offers one example, and tells whether it was taken. In a full window the oldest goes."""
        if not hasattr(self, "machines_"):
            check_is_fitted(self)
        example = checked_example(x, self.n_features_in_)
        if label not in self.classes_.tolist():
            raise DataError(
                tr("The SVM has no class {label}. Calibrate again with it.", label=label)
            )
        machine = self.machines_[self.classes_[1] if len(self.classes_) == 2 else label]
        # A copy of a margin example has |f(x)| = 1 but for rounding, which must not decide.
        if self.strategy == "uncertain" and abs(machine.decision_function(example)) > 1 - 1e-9:
            return False
        self._add(example, label)
        while len(self.labels_) > self.window:
            for machine in self.machines_.values():
                machine.remove(0)
            self.examples_, self.labels_ = self.examples_[1:], self.labels_[1:]
        return True

    def _add(self, example: np.ndarray, label: Any) -> None:
        for name, machine in self.machines_.items():
            machine.add(example, 1 if label == name else -1)
        self.examples_ = np.concatenate([self.examples_, example[None]])
        self.labels_ = np.concatenate([self.labels_, np.array([label], self.classes_.dtype)])

    def _check_settings(self) -> None:
        if self.strategy not in STRATEGIES:
            raise DataError(
                tr("There is no strategy {name}. Choose all or uncertain.", name=self.strategy)
            )
        if len(self.classes_) < 2:
            raise DataError(tr("The SVM was given only one class. Record at least two."))
        if not isinstance(self.window, int | np.integer) or self.window < len(self.classes_):
            raise DataError(
                tr(
                    "The window must be a whole number of at least {count}, not {window}.",
                    count=len(self.classes_),
                    window=self.window,
                )
            )
