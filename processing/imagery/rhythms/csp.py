"""The `csp` method: common spatial patterns, log variance and LDA."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy import linalg
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from processing.imagery.rhythms.covariances import Bands
from processing.imagery.rhythms.examples import Examples
from processing.markers import REST
from processing.spatial import shrunk, spatial_patterns
from processing.toolbox.spatial import RIDGE

PAIRS = 2


def csp_filters(
    covariances: np.ndarray, members: np.ndarray, shrinkage: float = RIDGE
) -> np.ndarray:
    """(filters, channels) of (windows, channels, channels), the members' weakest source first."""
    own, other = (shrunk(covariances[m].mean(axis=0), shrinkage) for m in (members, ~members))
    filters = linalg.eigh(own, own + other)[1].T
    return filters if len(filters) <= 2 * PAIRS else np.vstack([filters[:PAIRS], filters[-PAIRS:]])


def contrasts(labels: np.ndarray) -> list[np.ndarray]:
    """Each class against the rest. With two classes, one contrast says it all."""
    numbers = np.unique(labels)
    return [labels == number for number in (numbers[:1] if len(numbers) == 2 else numbers)]


def log_variances(filters: np.ndarray, covariances: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(((filters @ covariances) * filters).sum(axis=-1), 1e-12))


def class_patterns(examples: Examples, shrinkage: float) -> np.ndarray:
    """(classes, patterns, channels): the sources that each class quietens most.

    For rest, those that are loudest in it. Each pattern's peak is positive.
    """
    covariances, patterns = examples.covariances.sum(axis=1), []
    for number, name in enumerate(examples.classes):
        filters = csp_filters(covariances, (examples.labels == number) != (name == REST), shrinkage)
        shown = min(PAIRS, max(1, len(filters) // 2))
        own = spatial_patterns(filters, covariances.mean(axis=0))[:shown]
        patterns.append(own * np.sign(own.max(axis=1) + own.min(axis=1))[:, None])
    return np.array(patterns)


@dataclass(frozen=True, eq=False)
class Csp:
    """`filters` (features, channels), `weights` (classes, features) and `biases` (classes,)."""

    filters: np.ndarray
    weights: np.ndarray
    biases: np.ndarray

    name: ClassVar[str] = "csp"
    bands_hz: ClassVar[Bands] = ((8.0, 30.0),)
    recentres: ClassVar[bool] = False
    pattern_shrinkage: ClassVar[float] = RIDGE

    @classmethod
    def fit(cls, examples: Examples) -> Self:
        covariances, labels = examples.covariances[:, 0], examples.labels
        count = labels.max() + 1
        filters = np.vstack([csp_filters(covariances, own) for own in contrasts(labels)])
        lda = LinearDiscriminantAnalysis(priors=np.full(count, 1 / count))
        lda.fit(log_variances(filters, covariances), labels)
        weights, biases = lda.coef_, lda.intercept_
        if count == 2:
            weights, biases = np.vstack([-weights, weights]) / 2, np.r_[-biases, biases] / 2
        return cls(filters, weights, biases)

    def logits(self, covariances: np.ndarray) -> np.ndarray:
        return log_variances(self.filters, covariances[:, 0]) @ self.weights.T + self.biases
