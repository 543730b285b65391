"""The `riemann` method: xDAWN covariances in tangent space, into logistic regression."""

from dataclasses import replace
from typing import Self

import numpy as np
from sklearn.linear_model import LogisticRegression

from processing.p300.scoring import TangentScorer, prototype_covariances
from processing.spatial import inverse_root
from processing.toolbox.classifiers import TwoClasses
from processing.toolbox.spatial import Xdawn
from processing.toolbox.step import as_epochs, targets_of


class RiemannClassifier(TwoClasses):
    """Takes (epochs, channels, samples). Each class has `components` filters of its own."""

    def __init__(self, components: int = 3) -> None:
        self.components = components

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        from pyriemann.tangentspace import TangentSpace  # Slow to load, and decoding needs none.

        epochs, targets = as_epochs(X), targets_of(y)
        self.classes_ = np.unique(y)
        filters, prototypes = [], []
        for members in (targets, ~targets):
            own = Xdawn(self.components).fit(epochs, members).filters_
            filters.append(own / np.linalg.norm(own, axis=1, keepdims=True))
            prototypes.append(filters[-1] @ epochs[members].mean(axis=0))
        self.filters_, unmixing, responses = filters[0], np.vstack(filters), np.vstack(prototypes)
        covariances = prototype_covariances(unmixing @ epochs, responses)
        # A few hundred matrices settle the mean.
        centre = TangentSpace().fit(covariances[:: max(1, len(epochs) // 300)]).reference_
        blank = TangentScorer(unmixing, responses, inverse_root(centre), centre, np.array(0.0))
        tangents = blank.tangents(epochs).reshape(len(epochs), -1)
        fitted = LogisticRegression(max_iter=1000).fit(tangents, targets)
        bias = np.array(fitted.intercept_[0] - np.log(targets.sum() / (~targets).sum()))
        self.scorer_ = replace(blank, weights=fitted.coef_.reshape(centre.shape), bias=bias)
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(as_epochs(X))
