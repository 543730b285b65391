"""Learns the response from unlabelled selections, with the wanted symbols as hidden variables.

Expectation-maximisation from several starts, keeping the likeliest (Kindermans et al. 2012).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from processing.p300.moments import FLOOR, denoised

STARTS = 40
ROUNDS = 25
POLISHING_ROUNDS = 4
SETTLED = 0.01
TEMPER = 0.7
"""Neighbouring epochs overlap, so their log likelihoods are not counted in full."""


@dataclass(frozen=True, eq=False)
class Letter:
    """One selection: `white` (flashes, sources, bins) in white noise, and `lit` (flashes, symbols).

    `log_prior` and `hint`, an earlier model's log likelihoods, have an entry for each symbol.
    """

    white: np.ndarray
    lit: np.ndarray
    log_prior: np.ndarray
    hint: np.ndarray

    def part(self, flashes: slice) -> "Letter":
        """Without the hint, which rests on all the flashes."""
        return Letter(self.white[flashes], self.lit[flashes], self.log_prior, 0 * self.hint)


@dataclass(frozen=True, eq=False)
class Solution:
    """The `template` (sources, bins), and for each letter its `posteriors` over the symbols.

    `templates_without` were each learned from the other letters, and give `log_likelihoods`.
    """

    template: np.ndarray
    posteriors: list[np.ndarray]
    templates_without: np.ndarray
    log_likelihoods: list[np.ndarray]


def solve(letters: Sequence[Letter], generator: np.random.Generator) -> Solution:
    shape = letters[0].white.shape[1:]
    sums, weights, log_priors, hints = _statistics(letters)
    posteriors = _likeliest(sums, weights, log_priors, hints, generator)

    def template(total: np.ndarray, weight: float) -> np.ndarray:
        weight = max(weight, 1.0)
        return denoised(total.reshape(shape) / weight, 1 / weight, FLOOR).ravel()

    for _ in range(POLISHING_ROUNDS):
        totals = np.einsum("ls,lsd->ld", posteriors, sums)
        shares = (posteriors * weights).sum(axis=1)
        whole = template(totals.sum(axis=0), shares.sum())
        without = np.stack(
            [
                template(totals.sum(axis=0) - total, shares.sum() - share)
                for total, share in zip(totals, shares, strict=True)
            ]
        )
        likelihoods = np.einsum("lsd,ld->ls", sums, without)
        likelihoods -= weights * (without**2).sum(axis=1, keepdims=True) / 2
        # Among few letters, each has too much to say of the response to be left out of it.
        used = likelihoods if len(letters) > 3 else sums @ whole - weights * (whole @ whole) / 2
        before, posteriors = posteriors, special.softmax(TEMPER * used + log_priors + hints, axis=1)
        if np.abs(posteriors - before).max() < SETTLED:
            break
    counts = [letter.lit.shape[1] for letter in letters]
    return Solution(
        whole.reshape(shape),
        [own[:count] for own, count in zip(posteriors, counts, strict=True)],
        without.reshape(-1, *shape),
        [own[:count] for own, count in zip(likelihoods, counts, strict=True)],
    )


def _statistics(letters: Sequence[Letter]) -> tuple[np.ndarray, ...]:
    """Were each symbol the wanted one: the normal equations of the epochs on their labels.

    Arrays are (letters, symbols, …). A letter with fewer symbols is padded with impossible ones.
    """
    size = (len(letters), max(letter.lit.shape[1] for letter in letters))
    sums = np.zeros((*size, letters[0].white[0].size))
    weights, hints, log_priors = np.zeros(size), np.zeros(size), np.full(size, -np.inf)
    for index, letter in enumerate(letters):
        own = np.s_[index, : letter.lit.shape[1]]
        labels = letter.lit - letter.lit.mean(axis=0)
        sums[own] = labels.T @ letter.white.reshape(len(labels), -1)
        weights[own] = (labels**2).sum(axis=0)
        log_priors[own], hints[own] = letter.log_prior, letter.hint
    return sums, weights, log_priors, hints


def _likeliest(
    sums: np.ndarray,
    weights: np.ndarray,
    log_priors: np.ndarray,
    hints: np.ndarray,
    generator: np.random.Generator,
) -> np.ndarray:
    """(letters, symbols): the posteriors at the best of the optima that the starts lead to."""
    flat = sums.reshape(-1, sums.shape[2])
    random = generator.standard_normal((STARTS // 2, flat.shape[1])) @ flat.T
    random = 3 * random.reshape(-1, *weights.shape) / (random.std() or 1.0)
    # A response and its negative explain different symbols, so each start is tried both ways.
    logits = np.concatenate([random, -random, 0 * random[:1]]) + log_priors + hints
    # The ridge weighs as much as one letter.
    ridge = weights.max(axis=1).mean() + 1.0
    for _ in range(ROUNDS):
        posteriors = special.softmax(logits, axis=2).reshape(len(logits), -1)
        responses = posteriors @ flat / (posteriors @ weights.ravel() + ridge)[:, None]
        energies = (responses**2).sum(axis=1)
        fits = (responses @ flat.T).reshape(logits.shape) - energies[:, None, None] * weights / 2
        logits = TEMPER * fits + log_priors + hints
    objectives = special.logsumexp(logits, axis=2).sum(axis=1) - TEMPER * ridge * energies / 2
    return special.softmax(logits[objectives.argmax()], axis=1)
