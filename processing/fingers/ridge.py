"""Ridge regression on a time series, tuned and tested on blocks that lie apart in time."""

from dataclasses import dataclass

import numpy as np

BLOCKS = 5
GUARD_STEPS = 40
"""Two seconds: more than a step's whole past, and than the filters' ringing."""
_SIGNALS = (3, 10, 28)
"""How many signals to keep, of those that correlate best with the target."""
_PENALTIES = np.logspace(-3, 3, 13)
"""For each step of training data."""


@dataclass(frozen=True, eq=False)
class Ridge:
    """`weights` (chosen, lags) belong to the `chosen` signals."""

    chosen: np.ndarray
    weights: np.ndarray
    bias: float
    penalty: float

    def __call__(self, features: np.ndarray) -> np.ndarray:
        """(signals, lags, steps) to (steps,)."""
        return np.tensordot(self.weights, features[self.chosen], 2) + self.bias


def blocks_of(steps: np.ndarray) -> list[np.ndarray]:
    """Contiguous runs of these step numbers, with `GUARD_STEPS` left out between them."""
    size = (len(steps) + GUARD_STEPS) // BLOCKS
    return [steps[block * size : (block + 1) * size - GUARD_STEPS] for block in range(BLOCKS)]


def fit(features: np.ndarray, target: np.ndarray, steps: np.ndarray) -> Ridge:
    """Learns `target` (all steps,) from `features` (signals, lags, all steps), at `steps` alone."""
    lags, errors = features.shape[1], np.zeros((len(_SIGNALS), len(_PENALTIES)))
    for train, test in _folds(steps):
        chosen, products = _best_signals(features, target, train)
        inputs = features[chosen][..., test].reshape(-1, len(test))
        wanted = target[test] - target[train].mean()
        for row, count in enumerate(_SIGNALS):
            biases, weights = _solve(products, count * lags)
            misses = weights.T @ inputs[: count * lags] + biases[:, None] - wanted
            errors[row] += np.square(misses).sum(axis=1)
    row, best = divmod(int(errors.argmin()), len(_PENALTIES))
    chosen, products = _best_signals(features, target, steps)
    biases, weights = _solve(products, _SIGNALS[row] * lags)
    return Ridge(
        chosen[: _SIGNALS[row]],
        weights[:, best].reshape(-1, lags),
        float(biases[best] + target[steps].mean()),
        float(_PENALTIES[best]),
    )


def held_out(features: np.ndarray, target: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Each block's prediction by a ridge chosen, tuned and fitted on the others; NaN between."""
    predicted = np.full(len(target), np.nan)
    for train, test in _folds(steps):
        predicted[test] = fit(features, target, train)(features)[test]
    return predicted


def _folds(steps: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    blocks = blocks_of(steps)
    return [(np.concatenate([own for own in blocks if own is not test]), test) for test in blocks]


def _best_signals(
    features: np.ndarray, target: np.ndarray, steps: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The signals, best first; and the mean products of 1, the centred target and their lags."""
    centred = np.zeros(len(target), features.dtype)
    centred[steps] = target[steps] - target[steps].mean()
    covariances = (features.reshape(-1, len(target)) @ centred).reshape(features.shape[:2])
    chosen = np.argsort(-np.abs(covariances).max(axis=1))[: _SIGNALS[-1]]
    inputs = features[chosen].reshape(-1, len(target))[:, steps]
    table = np.vstack([np.ones(len(steps)), centred[steps], inputs])
    return chosen, table @ table.T / len(steps)


def _solve(products: np.ndarray, inputs: int) -> tuple[np.ndarray, np.ndarray]:
    """Biases (penalties,) and weights (inputs, penalties), for the first so many inputs."""
    used = slice(2, 2 + inputs)
    means = products[0, used]
    values, vectors = np.linalg.eigh(products[used, used] - np.outer(means, means))
    weights = vectors @ ((vectors.T @ products[used, 1:2]) / (values[:, None] + _PENALTIES))
    return -means @ weights, weights
