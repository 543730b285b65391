"""The `csp-latency` method: decodes from the windows that the cross-validation image proposes."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from processing.analysis.csp import (
    BAND_HZ,
    QUARTERS,
    STEP_S,
    Window,
    calm_epochs,
    latency_image,
    window_component,
)
from processing.p300.epochs import Epoching
from processing.p300.methods import Method
from processing.p300.scoring import LinearScorer

EPOCH_S = 0.8
FALLBACK_STEPS = 3


class CspLatencyClassifier(ClassifierMixin, BaseEstimator):
    """A shrinkage LDA on each proposed window's CSP component, within that window.

    The samples of an epoch lie `period_s` apart. Where the image is black, one window around the
    best latency stands in. After `fit`, `image_`, `windows_` and `filters_` say what was found.
    """

    def __init__(self, period_s: float = STEP_S) -> None:
        self.period_s = period_s

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        """X is (epochs, channels, samples), in the order of the flashes."""
        self.classes_ = np.unique(y)
        targets = np.asarray(y) == self.classes_[1]
        calm = calm_epochs(X, targets)
        X, targets = X[calm], targets[calm]
        times_s = (np.arange(X.shape[2]) + 0.5) * self.period_s
        quarters = np.empty(len(X), dtype=int)
        for own in (targets, ~targets):
            quarters[own] = np.arange(own.sum()) * QUARTERS // own.sum()
        self.image_ = latency_image(X, targets, times_s, quarters)
        best_s, reach_s = self.image_.best_latency_s, FALLBACK_STEPS * STEP_S
        self.windows_ = self.image_.windows() or [
            Window(best_s - reach_s, best_s + STEP_S + reach_s)
        ]
        self.filters_ = np.array(
            [window_component(X, targets, times_s, own).weights for own in self.windows_]
        )
        inside = np.array([window.holds(times_s) for window in self.windows_])
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
        lda.fit((self.filters_ @ X)[:, inside], targets)
        courses = np.zeros(inside.shape)
        courses[inside] = lda.coef_[0]
        # The threshold lies midway between the classes, however rare the targets are.
        bias = -lda.coef_[0] @ lda.means_.mean(axis=0)
        self.scorer_ = LinearScorer(self.filters_.T @ courses, np.array(bias))
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(X)

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]


METHOD = Method(
    lambda rate_hz: Epoching(*BAND_HZ, 2, 0.0, EPOCH_S, round(EPOCH_S / STEP_S)),
    lambda epochs, labels, onsets: CspLatencyClassifier().fit(epochs, labels),
    repair_limit=10.0,
    in_context=False,
)
