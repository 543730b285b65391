"""From an epoch to its class: standardised wavelet marginals into a sliding-window SVM."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from assets.translations import tr
from processing.channels import FLAT_RATIO
from processing.errors import DataError
from processing.errp.sliding_window import SlidingSvm
from processing.imagery.wavelet import marginals as marginals_of
from processing.model_file import Model
from processing.p300.epochs import Epoching

PARADIGM = "imagery"
METHOD = "wavelet"
COST = 0.1
BIN_RATE_HZ = 32
_FURTHEST = 4.0
"""In standard deviations: an artefact may not pull the SVM further than this."""


def epoching_for(window_s: float) -> Epoching:
    return Epoching(0.1, 12.0, 2, 0.0, window_s, round(BIN_RATE_HZ * window_s), (50.0, 60.0))


@dataclass(frozen=True, eq=False)
class Examples:
    """What a model keeps: `marginals` (trials, features), oldest first, with their class numbers.

    `amplitudes_uv` (channels,) is what is usual, by which a dead electrode is known.
    """

    marginals: np.ndarray
    labels: np.ndarray
    amplitudes_uv: np.ndarray

    @classmethod
    def of(cls, epochs_uv: np.ndarray, labels: np.ndarray) -> Self:
        usual_uv = np.median(epochs_uv.std(axis=2), axis=0)
        return cls(marginals_of(epochs_uv), labels, usual_uv)


class MovementClassifier:
    """The window is as long as the calibration, so each new example pushes out the oldest."""

    def __init__(self, examples: Examples, strategy: str = "all") -> None:
        self._mean = examples.marginals.mean(axis=0)
        self._spread = examples.marginals.std(axis=0) + 1e-12
        self._flat_uv = FLAT_RATIO * examples.amplitudes_uv
        self.svm = SlidingSvm(cost=COST, window=len(examples.labels), strategy=strategy)
        self.svm.fit(self._standardised(examples.marginals), examples.labels)

    @classmethod
    def of(cls, model: Model, strategy: str = "all") -> Self:
        try:
            examples = Examples(*(model.arrays[name] for name in Examples.__dataclass_fields__))
            bins = epoching_for(model.settings["window_s"]).bins
            classifier = cls(examples, strategy)
            scores = classifier.scores(classifier.features(np.ones((1, len(model.channels), bins))))
            if scores.shape[1] != len(model.settings["classes"]):
                raise ValueError("the classes do not fit the examples")
        except DataError:
            raise
        except (KeyError, TypeError, ValueError, IndexError) as error:
            raise DataError(
                tr("This is not a whole model of movements. Calibrate again.")
            ) from error
        return classifier

    def dead(self, epochs_uv: np.ndarray) -> np.ndarray:
        """(epochs, channels): where an electrode is flat."""
        return epochs_uv.std(axis=2) <= self._flat_uv

    def features(self, epochs_uv: np.ndarray) -> np.ndarray:
        """(epochs, features). A dead electrode speaks for no class."""
        features = self._standardised(marginals_of(epochs_uv))
        features = features.reshape(*epochs_uv.shape[:2], -1)
        features[self.dead(epochs_uv)] = 0
        return features.reshape(len(features), -1)

    def scores(self, features: np.ndarray) -> np.ndarray:
        """(epochs, classes), summing to 1. They rank the classes, and are not calibrated."""
        # The SVM's own `decision_function` spends ten times as long checking its input.
        values = features @ self.svm.coef_.T + self.svm.intercept_
        if values.shape[1] == 1:
            values = values * [-1, 1]
        odds = np.exp(values - values.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)

    def _standardised(self, marginals: np.ndarray) -> np.ndarray:
        return ((marginals - self._mean) / self._spread).clip(-_FURTHEST, _FURTHEST)
