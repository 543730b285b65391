"""Estimators that tell epochs (epochs, channels, bins) after wrong results from the others."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.svm import SVC

from processing.p300.scoring import LinearScorer, Scorer
from processing.p300.template import TemplateClassifier


class ErrorClassifier(ClassifierMixin, BaseEstimator):
    """The later of the two classes is the error: its epochs score above `threshold_`."""

    scorer_: Scorer
    threshold_: float

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        epochs_uv = np.asarray(X, dtype=float)
        self.classes_, codes = np.unique(y, return_inverse=True)
        if epochs_uv.ndim != 3 or len(self.classes_) != 2:
            raise ValueError("expected (epochs, channels, bins) of two classes")
        self.scorer_, self.threshold_ = self._learn(epochs_uv, codes == 1)
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(np.asarray(X, dtype=float)) - self.threshold_

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]

    def _learn(self, epochs_uv: np.ndarray, wrong: np.ndarray) -> tuple[Scorer, float]:
        raise NotImplementedError


class SampleSvm(ErrorClassifier):
    """A linear SVM on the samples (Artusi et al. 2011), scaled to a variance of one.

    A low-pass leaves an electrode's offset in, so each channel's mean over the epoch is removed.
    """

    def __init__(self, C: float = 0.1) -> None:
        self.C = C

    def _learn(self, epochs_uv: np.ndarray, wrong: np.ndarray) -> tuple[Scorer, float]:
        centred_uv = epochs_uv - epochs_uv.mean(axis=2, keepdims=True)
        scale_uv = centred_uv.std() or 1.0
        svm = SVC(kernel="linear", C=self.C)
        svm.fit(centred_uv.reshape(len(wrong), -1) / scale_uv, wrong)
        # The weights are a sum of centred epochs, so they ignore an offset by themselves.
        weights = svm.coef_.reshape(epochs_uv.shape[1:]) / scale_uv
        return LinearScorer(weights, np.array(svm.intercept_[0])), 0.0


class ErrorTemplate(ErrorClassifier):
    """The speller's template, with the threshold at which an error becomes the likelier.

    That threshold makes the fewest mistakes, and so gives the fastest writing. It is read from
    scores held out in `folds` folds, since a template flatters the epochs that it was made of.
    """

    def __init__(self, folds: int = 4) -> None:
        self.folds = folds

    def _learn(self, epochs_uv: np.ndarray, wrong: np.ndarray) -> tuple[Scorer, float]:
        template = TemplateClassifier().fit(epochs_uv, wrong)
        threshold = float(np.log((~wrong).sum() / wrong.sum()))
        if min(wrong.sum(), (~wrong).sum()) >= self.folds:
            held_out = cross_val_predict(
                template,
                epochs_uv,
                wrong,
                cv=StratifiedKFold(self.folds),
                method="decision_function",
            )
            odds = LogisticRegression().fit(held_out[:, None], wrong)
            if (slope := odds.coef_.item()) > 0:
                threshold = -odds.intercept_.item() / slope
        return template.scorer_, threshold
