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
STILL = 1e-12
"""A start has reached its optimum when its response moves no further than this in a round."""
IMPOSSIBLE = -1e30
"""Log odds that stand for minus infinity inside a matrix product."""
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
    members, parts, weights, log_priors, hints = _statistics(letters)
    posteriors = _likeliest(members, parts, weights, log_priors + hints, generator)
    sums = members @ parts

    def templates(totals: np.ndarray, shares: np.ndarray) -> np.ndarray:
        shares = np.maximum(shares, 1.0)
        averages = (totals / shares[:, None]).reshape(-1, *shape)
        return denoised(averages, 1 / shares, FLOOR).reshape(totals.shape)

    for _ in range(POLISHING_ROUNDS):
        totals = (posteriors[:, None] @ sums)[:, 0]
        shares = (posteriors * weights).sum(axis=1)
        (whole,) = templates(totals.sum(axis=0, keepdims=True), shares.sum(keepdims=True))
        without = templates(totals.sum(axis=0) - totals, shares.sum() - shares)
        likelihoods = np.vecdot(sums, without[:, None])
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
    The sums of epochs are `members` (letters, symbols, groups) times `parts` (letters, groups, …):
    a matrix has far fewer rows and columns than symbols.
    """
    grouped = [_grouped(letter.lit) for letter in letters]
    size = (len(letters), max(letter.lit.shape[1] for letter in letters))
    members = np.zeros((*size, max(len(groups) for _, groups in grouped)))
    parts = np.zeros((len(letters), members.shape[2], letters[0].white[0].size))
    weights, hints, log_priors = np.zeros(size), np.zeros(size), np.full(size, -np.inf)
    for index, (letter, (shown, groups)) in enumerate(zip(letters, grouped, strict=True)):
        own, labels = np.s_[index, : letter.lit.shape[1]], shown - shown.mean(axis=0)
        members[own][:, : len(groups)] = groups.T
        parts[index, : len(groups)] = labels.T @ letter.white.reshape(len(labels), -1)
        weights[own] = ((labels @ groups) ** 2).sum(axis=0)
        log_priors[own], hints[own] = letter.log_prior, letter.hint
    return members, parts, weights, log_priors, hints


def _grouped(lit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(flashes, groups) and (groups, symbols), whose product is `lit`."""
    first: dict[bytes, int] = {}
    firsts = [first.setdefault(row.tobytes(), flash) for flash, row in enumerate(lit)]
    if len(first) >= lit.shape[1]:
        return lit, np.eye(lit.shape[1])
    distinct = list(first.values())
    return np.equal.outer(firsts, distinct), lit[distinct].astype(float)


def _likeliest(
    members: np.ndarray,
    parts: np.ndarray,
    weights: np.ndarray,
    biases: np.ndarray,
    generator: np.random.Generator,
) -> np.ndarray:
    """(letters, symbols): the posteriors at the best of the optima that the starts lead to.

    The starts lie along the last axis.
    """
    letters, groups, _ = parts.shape
    flat, biases = parts.reshape(letters * groups, -1), np.maximum(biases, IMPOSSIBLE)[..., None]
    random = generator.standard_normal((STARTS // 2, flat.shape[1]))
    random = members @ (flat @ random.T).reshape(letters, groups, -1)
    random = 3 * random / (random.std() or 1.0)
    # A response and its negative explain different symbols, so each start is tried both ways.
    logits = np.concatenate([random, -random, 0 * random[..., :1]], axis=2) + biases
    # The ridge weighs as much as one letter.
    ridge = weights.max(axis=1).mean() + 1.0
    # With two more columns, each half of a round touches every symbol in just one product.
    spreading = np.concatenate([TEMPER * members, -TEMPER / 2 * weights[..., None], biases], axis=2)
    gathering = np.concatenate([members, weights[..., None], np.ones_like(biases)], axis=2).mT

    def logits_of(responses: np.ndarray) -> np.ndarray:
        terms = np.ones((letters, groups + 2, responses.shape[1]))
        terms[:, :groups] = (flat @ responses).reshape(letters, groups, -1)
        terms[:, groups] = (responses**2).sum(axis=0)
        return spreading @ terms

    def responses_of(logits: np.ndarray) -> np.ndarray:
        """Overwrites the logits."""
        logits -= logits.max(axis=1, keepdims=True)
        # The floor spares the processor numbers too small to count, on which it is slow.
        sums = gathering @ np.exp(np.maximum(logits, -100.0, out=logits), out=logits)
        means = sums[:, :-1] / sums[:, -1:]
        return flat.T @ means[:, :groups].reshape(len(flat), -1) / (means[:, -1].sum(0) + ridge)

    found, moving = np.zeros((flat.shape[1], logits.shape[2])), np.arange(logits.shape[2])
    for _ in range(ROUNDS):
        responses = responses_of(logits)
        moved = np.abs(responses - found[:, moving]).max(axis=0) > STILL
        found[:, moving] = responses
        if not (moving := moving[moved]).size:
            break
        logits = logits_of(responses[:, moved])
    logits, energies = logits_of(found), (found**2).sum(axis=0)
    objectives = special.logsumexp(logits, axis=1).sum(axis=0) - TEMPER * ridge * energies / 2
    return special.softmax(logits[..., objectives.argmax()], axis=1)
