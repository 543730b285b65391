import numpy as np
import pytest
from scipy import stats

from processing.p300.evidence import Evidence, SymbolBelief

PLAIN = Evidence(0.0, [0.0, 2.0], 1.0, None, 0, 0.2)


def test_the_belief_follows_bayes_rule():
    belief = SymbolBelief(PLAIN, {"A": 0.2, "B": 0.8})
    belief.update(["A"], 0.0, 1.5)
    belief.update(["B"], 0.2, 0.3)
    a = 0.2 * stats.norm.pdf(1.5, 2) * stats.norm.pdf(0.3, 0)
    b = 0.8 * stats.norm.pdf(1.5, 0) * stats.norm.pdf(0.3, 2)
    assert belief.probabilities["A"] == pytest.approx(a / (a + b))


def test_a_prior_forbids_no_symbol():
    belief = SymbolBelief(PLAIN, {"A": 1.0, "B": 0.0})
    for step in range(4):
        belief.update(["A"], step, 0.0)
        belief.update(["B"], step + 0.5, 2.0)
    assert belief.probabilities["B"] > 0.99


def test_flash_by_flash_equals_all_at_once():
    generator = np.random.default_rng(0)
    evidence = Evidence(0.1, generator.normal(size=8).tolist(), 1.0, 8.0, 2, 0.2, 0.8)
    scores, times_s = generator.normal(size=12), np.arange(12) * 0.2
    scores[5] = np.nan
    times_s[8:] += 0.1
    groups = ["A", "B", "C", "AC", "BC", "AB"] * 2
    lit = np.array([[symbol in group for symbol in "ABC"] for group in groups])
    belief = SymbolBelief(evidence)
    for flash in zip(groups, times_s, scores, strict=True):
        belief.update(*flash)
    odds = np.exp(evidence.log_likelihoods(scores, times_s, lit).sum(axis=0))
    np.testing.assert_allclose(list(belief.probabilities.values()), odds / odds.sum())
