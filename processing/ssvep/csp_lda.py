"""The method of Duprès, Cabestaing and Rouillard (2014): one narrow band, CSP and LDA a target."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from scipy import linalg, special

from processing.filters import band_pass
from processing.spatial import shrunk
from processing.ssvep.blocks import RATE_HZ, window_length, windows
from processing.ssvep.commands import Commander, follow_label
from processing.ssvep.method import FilterBank, Method, Preparation
from processing.ssvep.trials import Trial

HALF_WIDTH_HZ = 0.25
TRAINING_WINDOW_S = 0.5
FILTERS = 2


class CspLda(Method):
    def preparation(self) -> Preparation:
        bands = [(hz - HALF_WIDTH_HZ, hz + HALF_WIDTH_HZ) for hz in self.frequencies_hz]
        return FilterBank([band_pass(*band, RATE_HZ, 4) for band in bands])

    def fit(self, trials: Sequence[Trial]) -> Self:
        length = min(window_length(TRAINING_WINDOW_S), *(own.signal.shape[-1] for own in trials))
        learned = []
        for band, name in enumerate(self.classes[:-1]):
            signals = [trial.signal[band] for trial in trials]
            targets = np.array([trial.name == name for trial in trials])
            filters = csp_filters(signals, targets)
            features = [_log_power(windows(filters @ signal, length)) for signal in signals]
            learned.append((filters, *_lda(features, targets, kept_trials(features, targets))))
        filters, weights, biases = map(np.array, zip(*learned, strict=True))
        return self.knowing(filters=filters, weights=weights, biases=biases)

    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        """The vote: rest unless an LDA claims the window, and the surest of those that do."""
        features = _log_power(self.arrays["filters"] @ prepared)
        margins = (features * self.arrays["weights"]).sum(axis=-1) + self.arrays["biases"]
        return special.softmax(np.pad(margins, ((0, 0), (0, 1))), axis=1)

    def commander(self) -> Commander:
        return follow_label


def csp_filters(signals: Sequence[np.ndarray], targets: np.ndarray) -> np.ndarray:
    """The filters of largest eigenvalue, as rows of unit length so that sources stay in µV."""
    covariances = np.array([signal @ signal.T / signal.shape[1] for signal in signals])
    own, others = covariances[targets].mean(axis=0), covariances[~targets].mean(axis=0)
    filters = linalg.eigh(own, shrunk(own + others, 1e-9))[1].T[::-1][:FILTERS]
    return filters / np.linalg.norm(filters, axis=1, keepdims=True)


def kept_trials(features: Sequence[np.ndarray], targets: np.ndarray) -> np.ndarray:
    """Those whose mean feature falls on the right side of an LDA trained on the other trials."""
    kept = np.ones(len(targets), dtype=bool)
    for trial, others in enumerate(~np.eye(len(targets), dtype=bool)):
        if targets[trial] in targets[others]:
            weights, bias = _lda(features, targets, others)
            kept[trial] = (features[trial].mean(axis=0) @ weights + bias > 0) == targets[trial]
    # With no response at all, rejection can empty a class.
    return kept if len(set(targets[kept])) == 2 else np.ones_like(kept)


def _log_power(sources_uv: np.ndarray) -> np.ndarray:
    return np.log1p(np.square(sources_uv).mean(axis=-1))


def _lda(
    features: Sequence[np.ndarray], targets: np.ndarray, chosen: np.ndarray
) -> tuple[np.ndarray, float]:
    own, others = (
        np.concatenate([features[trial] for trial in np.flatnonzero(chosen & side).tolist()])
        for side in (targets, ~targets)
    )
    centred = np.concatenate([own - own.mean(axis=0), others - others.mean(axis=0)])
    covariance = shrunk(centred.T @ centred / len(centred), 1e-9)
    weights = np.linalg.solve(covariance, own.mean(axis=0) - others.mean(axis=0))
    middle = (own.mean(axis=0) + others.mean(axis=0)) / 2
    # The paper names no priors. Equal ones score better on real EEG than the classes' shares.
    return weights, float(-middle @ weights)
