"""Every flicker method as a scikit-learn estimator, for trials that are already cut."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin

from processing.markers import REST
from processing.ssvep.blocks import Block, BlockStream
from processing.ssvep.method import Method
from processing.ssvep.stored import new_method
from processing.ssvep.trials import Trial


class SsvepClassifier(ClassifierMixin, BaseEstimator):
    """Classifies raw (trials, channels, samples) in µV by the mean score of their windows.

    Labels are `"rest"` and frequencies' names such as `"13"`. Each trial is filtered on its own,
    and must outlast `window_s` by 0.1 s. For `trca`, all must start at the flicker's same phase.
    """

    def __init__(self, rate_hz: float, method: str = "default", window_s: float = 1.0) -> None:
        self.rate_hz = rate_hz
        self.method = method
        self.window_s = window_s

    def fit(self, epochs_uv: np.ndarray, labels: Sequence[str]) -> Self:
        if REST not in labels:
            raise ValueError('Some trials must have the label "rest".')
        blank = new_method(self.method, sorted(map(float, set(labels) - {REST})), self.window_s)
        cut = [self._blocks(blank, epoch_uv) for epoch_uv in epochs_uv]
        blank = blank.adapted([block for blocks in cut for block in blocks])
        self.method_ = blank.fit([_trial(blank, *pair) for pair in zip(cut, labels, strict=True)])
        self.classes_ = np.unique(blank.classes)
        return self

    def predict_proba(self, epochs_uv: np.ndarray) -> np.ndarray:
        """(trials, classes), in the order of `classes_`."""
        method = self.method_
        trials = (_trial(method, self._blocks(method, epoch_uv)) for epoch_uv in epochs_uv)
        scores = np.array([method.scores(*method.windows_of(own)).mean(axis=0) for own in trials])
        return scores[:, np.argsort(method.classes)]

    def predict(self, epochs_uv: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(epochs_uv).argmax(axis=1)]

    def _blocks(self, method: Method, epoch_uv: np.ndarray) -> list[Block]:
        times_s = np.arange(epoch_uv.shape[1]) / self.rate_hz
        return BlockStream(self.rate_hz, method.frequencies_hz).feed(epoch_uv, times_s)


def _trial(method: Method, blocks: Sequence[Block], name: str = "") -> Trial:
    return Trial(name, np.concatenate(list(map(method.preparation(), blocks)), axis=-1), 0.0)
