"""The ways to calibrate a speller, by their `--method` name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.p300.blend import BlendClassifier
from processing.p300.epochs import Epoching
from processing.p300.scoring import Scorer
from processing.p300.subspace import SubspaceClassifier


class Fitted(Protocol):
    scorer_: Scorer
    filters_: np.ndarray


@dataclass(frozen=True)
class Method:
    """`epoching` takes the rate; `fit` takes epochs, labels, and onsets counted in bins.

    With `in_context`, a score is read beside those before it. Without, scores simply add up.
    """

    epoching: Callable[[float], Epoching]
    fit: Callable[[np.ndarray, np.ndarray, np.ndarray], Fitted]
    repair_limit: float
    in_context: bool


def _subspace_epoching(rate_hz: float) -> Epoching:
    samples = round(0.6 * rate_hz)
    return Epoching(1.0, 20.0, 4, 0.0, samples / rate_hz, samples)


METHODS = {
    "default": Method(
        lambda rate_hz: Epoching(0.5, 16.0, 2, 0.0, 0.8, 32),
        lambda epochs, labels, onsets: BlendClassifier().fit(epochs, labels),
        repair_limit=4.0,
        in_context=True,
    ),
    "subspace": Method(
        _subspace_epoching,
        lambda epochs, labels, onsets: SubspaceClassifier().fit(epochs, labels, onsets),
        repair_limit=10.0,
        in_context=False,
    ),
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise DataError(
            tr(
                "The speller has no method {name}. Choose one of {known}.",
                name=name,
                known=", ".join(METHODS),
            )
        )
    return METHODS[name]
