"""The `csp` method: common spatial patterns, log variance and LDA (Ramoser et al. 2000)."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy import linalg
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from processing.imagery.rhythms.covariances import Bands
from processing.spatial import shrunk
from processing.toolbox.spatial import RIDGE

PAIRS = 2


def csp_filters(
    covariances: np.ndarray, members: np.ndarray, pairs: int, shrinkage: float = RIDGE
) -> np.ndarray:
    """(filters, channels) of (windows, channels, channels), the members' weakest source first."""
    own, other = (shrunk(covariances[m].mean(axis=0), shrinkage) for m in (members, ~members))
    filters = linalg.eigh(own, own + other)[1].T
    return filters if len(filters) <= 2 * pairs else np.vstack([filters[:pairs], filters[-pairs:]])


def contrasts(labels: np.ndarray) -> list[np.ndarray]:
    """Each class against the rest. With two classes, one contrast says it all."""
    numbers = np.unique(labels)
    return [labels == number for number in (numbers[:1] if len(numbers) == 2 else numbers)]


def log_variances(filters: np.ndarray, covariances: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(((filters @ covariances) * filters).sum(axis=-1), 1e-12))


@dataclass(frozen=True, eq=False)
class Csp:
    """`filters` (features, channels), `weights` (classes, features) and `biases` (classes,)."""

    filters: np.ndarray
    weights: np.ndarray
    biases: np.ndarray

    name: ClassVar[str] = "csp"
    bands_hz: ClassVar[Bands] = ((8.0, 30.0),)

    @classmethod
    def fit(cls, covariances: np.ndarray, labels: np.ndarray) -> Self:
        covariances, count = covariances[:, 0], labels.max() + 1
        filters = np.vstack([csp_filters(covariances, own, PAIRS) for own in contrasts(labels)])
        lda = LinearDiscriminantAnalysis(priors=np.full(count, 1 / count))
        lda.fit(log_variances(filters, covariances), labels)
        weights, biases = lda.coef_, lda.intercept_
        if count == 2:
            weights, biases = np.vstack([-weights, weights]) / 2, np.r_[-biases, biases] / 2
        return cls(filters, weights, biases)

    def logits(self, covariances: np.ndarray) -> np.ndarray:
        return log_variances(self.filters, covariances[:, 0]) @ self.weights.T + self.biases
