"""How close predicted traces come to the true ones."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assets.translations import tr


def correlation(true: np.ndarray, predicted: np.ndarray) -> float:
    """Pearson's, and 0 if either trace is constant."""
    varied = true.size and np.ptp(true) and np.ptp(predicted)
    return float(np.corrcoef(true, predicted)[0, 1]) if varied else 0.0


def target_scores(true: np.ndarray, predicted: np.ndarray) -> dict[str, float] | None:
    """Of the steps that both have; None if the target does not vary in them.

    `relative_error` is the squared error as a share of the target's variance, so it has no unit.
    """
    both = np.isfinite(true) & np.isfinite(predicted)
    true, predicted = true[both], predicted[both]
    if not true.size or not np.ptp(true):
        return None
    error = float(np.mean((true - predicted) ** 2))
    return {
        "correlation": correlation(true, predicted),
        "squared_error": error,
        "relative_error": error / float(true.var()),
    }


def summary(by_target: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    means = {
        key: float(np.mean([own[key] for own in by_target.values()]))
        for key in ("correlation", "squared_error", "relative_error")
    }
    return {"auc": None, **means, "targets": dict(by_target)}


def score_words(scores: Mapping[str, float]) -> str:
    return tr(
        "correlation {correlation:.2f}, squared error {error:.3g} ({share:.0%} of its variance)",
        correlation=scores["correlation"],
        error=scores["squared_error"],
        share=scores["relative_error"],
    )


def score_lines(scores: Mapping[str, Any]) -> Sequence[str]:
    mean = tr("Mean correlation: {correlation:.2f}.", correlation=scores["correlation"])
    return [*(f"{name}: {score_words(own)}" for name, own in scores["targets"].items()), mean]
