"""From each frequency's features to class probabilities, with very few parameters.

A frequency's logit is its features times weights that all frequencies share, plus its own bias.
Rest's logit is zero.
"""

import numpy as np
from scipy import optimize, special

PENALTY = 0.003


def probabilities(features: np.ndarray, weights: np.ndarray, biases: np.ndarray) -> np.ndarray:
    """(windows, frequencies, features) to (windows, classes)."""
    logits = np.zeros((len(features), len(biases) + 1))
    logits[:, :-1] = features @ weights + biases
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def fit_softmax(features: np.ndarray, labels: np.ndarray) -> dict[str, np.ndarray]:
    """`weights` and `biases`. Classes count equally, and no feature counts against its own."""
    frequencies, size = features.shape[1:]
    centre, spread = features.mean(axis=(0, 1)), features.std(axis=(0, 1)) + 1e-9
    standard = (features - centre) / spread
    truth = np.eye(frequencies + 1)[labels]
    shares = 1 / (np.bincount(labels)[labels] * (frequencies + 1))

    def cost(values: np.ndarray) -> tuple[float, np.ndarray]:
        weights, biases = values[:size], values[size:]
        stated = probabilities(standard, weights, biases)
        errors = ((stated - truth) * shares[:, None])[:, :-1]
        penalised = np.r_[weights, biases - biases.mean()]
        loss = -shares @ special.xlogy(truth, stated + 1e-300).sum(axis=1)
        slope = np.r_[np.tensordot(errors, standard), errors.sum(axis=0)]
        return loss + PENALTY * penalised @ penalised / 2, slope + PENALTY * penalised

    bounds = [(0, None)] * size + [(None, None)] * frequencies
    values = optimize.minimize(cost, np.zeros(size + frequencies), jac=True, bounds=bounds).x
    weights = values[:size] / spread
    return {"weights": weights, "biases": values[size:] - centre @ weights}
