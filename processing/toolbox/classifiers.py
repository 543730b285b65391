"""Linear classifiers of (epochs, features) into two classes, which count alike however rare."""

from typing import Self

import numpy as np
from scipy import special
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import BayesianRidge, Ridge
from sklearn.preprocessing import StandardScaler
from sklearn.svm import LinearSVC
from sklearn.utils.validation import check_is_fitted, validate_data

from processing.toolbox.step import targets_of


class TwoClasses(ClassifierMixin, BaseEstimator):
    classes_: np.ndarray

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.classes_[(self.decision_function(X) > 0).astype(int)]


class LinearClassifier(TwoClasses):
    """Learns on standardised features. `weights_` and `bias_` apply to the features as given."""

    def fit(self, X: np.ndarray, y: np.ndarray) -> Self:
        X, y = validate_data(self, X, y, dtype=np.float64)
        self.classes_, targets = np.unique(y), targets_of(y)
        scaler = StandardScaler().fit(X)
        weights, bias = self._boundary(scaler.transform(X), targets)
        self.weights_ = weights / scaler.scale_
        self.bias_ = bias - self.weights_ @ scaler.mean_
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        check_is_fitted(self)
        return validate_data(self, X, reset=False) @ self.weights_ + self.bias_

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        raise NotImplementedError


class LDA(LinearClassifier):
    """Fisher's discriminant. `shrinkage` is None, a share, or `auto` for Ledoit and Wolf's."""

    def __init__(self, shrinkage: float | str | None = None) -> None:
        self.shrinkage = shrinkage

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        solver = "svd" if self.shrinkage is None else "lsqr"
        fitted = LinearDiscriminantAnalysis(solver, self.shrinkage).fit(features, targets)
        return _halfway(fitted.coef_[0], features, targets)


class BayesianLDA(LinearClassifier):
    """Regression on the labels, with the penalty that the evidence favours."""

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        return _halfway(BayesianRidge().fit(features, targets).coef_, features, targets)


class StepwiseLDA(LinearClassifier):
    """Forward and backward stepwise regression on the labels (Krusienski et al. 2006).

    The best feature always enters, so that there is a score even where nothing is significant.
    """

    def __init__(self, p_enter: float = 0.1, p_remove: float = 0.15, most: int = 60) -> None:
        self.p_enter = p_enter
        self.p_remove = p_remove
        self.most = most

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        labels = targets - targets.mean()
        gram, links = features.T @ features, features.T @ labels
        kept: list[int] = []
        for _ in range(10 * self.most):
            inverse = np.linalg.inv(gram[np.ix_(kept, kept)])
            slopes = inverse @ links[kept]
            residual = max(labels @ labels - slopes @ links[kept], 1e-12)
            freedom = len(labels) - len(kept) - 1
            losses = slopes**2 / inverse.diagonal()
            if len(kept) > 1 and _p_value(losses.min(), residual, freedom) > self.p_remove:
                del kept[losses.argmin()]
                continue
            fresh = gram.diagonal() - np.sum(gram[kept] * (inverse @ gram[kept]), axis=0)
            fresh[fresh < 1e-8 * len(labels)] = np.inf
            gains = (links - slopes @ gram[kept]) ** 2 / fresh
            if len(kept) >= self.most or freedom < 3 or not gains.any():
                break
            if kept and _p_value(gains.max(), residual - gains.max(), freedom - 1) > self.p_enter:
                break
            kept.append(int(gains.argmax()))
        weights = np.zeros(len(gram))
        weights[kept] = np.linalg.solve(gram[np.ix_(kept, kept)], links[kept])
        return _halfway(weights, features, targets)


class LinearSVM(LinearClassifier):
    """The cost is 1 / (`penalty` × features), so that it means the same for any number of them."""

    def __init__(self, penalty: float = 1.0) -> None:
        self.penalty = penalty

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        cost = 1 / (self.penalty * features.shape[1])
        fitted = LinearSVC(C=cost, dual=False, class_weight="balanced").fit(features, targets)
        return fitted.coef_[0], fitted.intercept_[0]


class RidgeRegression(LinearClassifier):
    """Regression on the labels, with a ridge of `penalty` × features."""

    def __init__(self, penalty: float = 1.0) -> None:
        self.penalty = penalty

    def _boundary(self, features: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, float]:
        fitted = Ridge(self.penalty * features.shape[1]).fit(features, targets.astype(float))
        return _halfway(fitted.coef_, features, targets)


def _halfway(
    weights: np.ndarray, features: np.ndarray, targets: np.ndarray
) -> tuple[np.ndarray, float]:
    scores = features @ weights
    return weights, -(scores[targets].mean() + scores[~targets].mean()) / 2


def _p_value(explained: float, residual: float, freedom: int) -> float:
    """The F test of one feature."""
    return float(special.fdtrc(1, freedom, explained * freedom / max(residual, 1e-12)))
