"""How good a decoder is, and whether that could be luck."""

from collections.abc import Iterable

import numpy as np
from scipy import special, stats

ROC_FALSE_ALARMS = np.linspace(0, 1, 101)


def auc(labels: np.ndarray, scores: np.ndarray) -> float:
    """The chance that a target outscores a non-target; ties count half."""
    labels = np.asarray(labels, dtype=bool)
    targets, others = labels.sum(), (~labels).sum()
    return float((stats.rankdata(scores)[labels].mean() - (targets + 1) / 2) / others)


def roc(labels: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The share of targets found at each of `ROC_FALSE_ALARMS`."""
    labels = np.asarray(labels, dtype=bool)
    thresholds = np.quantile(scores[~labels], 1 - ROC_FALSE_ALARMS[:-1], method="inverted_cdf")
    return np.append((scores[labels] > thresholds[:, None]).mean(axis=1), 1.0)


def bits_per_selection(accuracy: float, symbols: int) -> float:
    """Wolpaw's formula, and zero at or below chance."""
    if accuracy <= 1 / symbols:
        return 0.0
    wrong = 1 - accuracy
    nats = special.xlogy(accuracy, accuracy) + special.xlogy(wrong, wrong / (symbols - 1))
    return float(np.log2(symbols) + nats / np.log(2))


def cross_validated_p_value(blocks: Iterable[tuple[np.ndarray, np.ndarray]]) -> float:
    """One-sided test that held-out scores follow their labels, from (labels, scores) by block.

    Rotating a block's labels against its scores keeps the serial dependence of both, and gives
    the null variance of the rank sum. Cross-validation counts each pair of blocks twice, since
    each trains the other's scorer, which at most doubles that variance.
    """
    observed = variance = 0.0
    for labels, scores in blocks:
        # Centred ranks, with ties shared, at a tenth of the cost of `rankdata` on a short block.
        ordered = np.sort(scores)
        below, up_to = ordered.searchsorted(scores), ordered.searchsorted(scores, "right")
        ranks = np.where(np.isnan(scores), np.nan, (below + up_to - len(scores)) / 2 / len(scores))
        spectrum = np.fft.rfft(ranks) * np.fft.rfft(labels.astype(float)).conj()
        rank_sums = np.fft.irfft(spectrum, len(scores))
        observed += rank_sums[0]
        variance += rank_sums.var()
    return float(special.ndtr(-observed / np.sqrt(2 * variance))) if variance > 1e-12 else 1.0
