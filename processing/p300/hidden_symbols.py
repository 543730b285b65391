"""Learns the response from unlabelled selections, with the wanted symbols as hidden variables.

Expectation-maximisation from several starts, keeping the likeliest (Kindermans et al. 2012).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from processing.p300.ascent import TEMPER, Ascent
from processing.p300.moments import FLOOR, denoised

STARTS = 40
POLISHING_ROUNDS = 4
SETTLED = 0.01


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

    The starts are tried in single precision, and the best is then followed again in double.
    """
    flat = parts.reshape(-1, parts.shape[2])
    random = generator.standard_normal((STARTS // 2, flat.shape[1]))
    random = members @ (flat @ random.T).reshape(*parts.shape[:2], -1)
    random = 3 * random / (random.std() or 1.0)
    # A response and its negative explain different symbols, so each start is tried both ways.
    starts = np.concatenate([random, -random, 0 * random[..., :1]], axis=2) + biases[..., None]
    found = Ascent(members, parts, weights, biases, np.float32)(starts)
    exact = Ascent(members, parts, weights, biases, np.float64)
    fits = exact.logits(found)
    peaks = fits.max(axis=1)
    likelihoods = (peaks + np.log(np.exp(fits - peaks[:, None]).sum(axis=1))).sum(axis=0)
    best = (likelihoods - TEMPER * exact.ridge * (found**2).sum(axis=0) / 2).argmax()
    return special.softmax(exact.logits(exact(starts[..., [best]]))[..., 0], axis=1)
