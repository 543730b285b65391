"""What unlabelled selections say: their symbols, a scorer, and whether either can be trusted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from processing.channels import broken_channels
from processing.metrics import cross_validated_p_value
from processing.p300.evidence import Evidence, SymbolBelief
from processing.p300.hidden_symbols import Letter, Solution, solve
from processing.p300.moments import LIMIT, SHRINKAGE, stationary_covariance
from processing.p300.scoring import tamed
from processing.p300.template import robust_whitener
from processing.p300.trials import Trial
from processing.p300.turns import Flashes
from processing.p300.validation import fit_evidence
from processing.spatial import channel_covariance, inverse_root, shrunk

SOURCES = 14
FIRST_LETTERS = 4
SIGNIFICANCE = 1e-4
"""Strict, since the test is repeated after every letter."""
DOUBTFUL_TRUST = 0.25
RELIABLE_TRUST = 0.7
OVERLAP_S = 0.7
EVIDENCE_LETTERS = 10


@dataclass(frozen=True, eq=False)
class Unlabelled:
    """A selection's flashes, its prior, and an earlier model's log likelihood of each symbol."""

    flashes: Flashes
    prior: Mapping[str, float] | None = None
    hint: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Whitening:
    """From (epochs, channels, bins) to (epochs, sources, bins) of white noise, without labels."""

    unmixing: np.ndarray
    background: np.ndarray
    whitener: np.ndarray

    @classmethod
    def learn(cls, epochs_uv: np.ndarray) -> "Whitening | None":
        """None if no channel carries EEG. A broken one gets no weight."""
        # Neighbours overlap, so every other epoch says nearly as much.
        epochs_uv = epochs_uv[:: 1 + len(epochs_uv) // 1500]
        broken = broken_channels(epochs_uv)
        picks = np.delete(np.eye(epochs_uv.shape[1], dtype=np.float32), list(broken), axis=0)
        if not len(picks):
            return None
        if len(picks) > SOURCES:
            kept_uv = picks @ epochs_uv
            calm_uv = tamed(kept_uv, LIMIT * float(np.median(kept_uv.std(axis=(1, 2)))))
            strongest = np.linalg.eigh(channel_covariance(calm_uv))[1][:, -SOURCES:]
            picks = strongest.T.astype(np.float32) @ picks
        unmixing = (robust_whitener(picks @ epochs_uv) @ picks).astype(np.float32)
        sources = tamed(unmixing @ epochs_uv, LIMIT).astype(float)
        background = sources.mean(axis=0)
        covariance = shrunk(stationary_covariance(sources - background), SHRINKAGE)
        return cls(unmixing, background, inverse_root(covariance))

    def __call__(self, epochs_uv: np.ndarray) -> np.ndarray:
        sources = tamed(self.unmixing @ epochs_uv, LIMIT) - self.background
        return (sources.reshape(len(sources), -1) @ self.whitener).reshape(sources.shape)


@dataclass(frozen=True, eq=False)
class Estimate:
    """`symbols` and their `probabilities` have an entry for each selection.

    `evidence` reads `score`. It is None until the response is shown to be real.
    """

    whitening: Whitening
    template: np.ndarray
    symbols: list[str]
    probabilities: list[float]
    p_value: float
    evidence: Evidence | None

    def score(self, epoch_uv: np.ndarray) -> float:
        return float(_scores(self.whitening(epoch_uv[None]), self.template)[0])


def estimate(selections: Sequence[Unlabelled]) -> Estimate | None:
    """The same selections always give the same estimate; None if they hold no EEG."""
    whitening = Whitening.learn(np.concatenate([own.flashes.epochs_uv for own in selections]))
    if whitening is None:
        return None
    letters = [_letter(own, whitening) for own in selections]
    p_value = _p_value(letters, selections)
    reliable = len(letters) >= FIRST_LETTERS and p_value < SIGNIFICANCE
    if reliable:
        # The earlier model has done its part, and may be of another day.
        letters = [letter.part(slice(None)) for letter in letters]
    solution = solve(letters, np.random.default_rng(0))
    trust = RELIABLE_TRUST if reliable else DOUBTFUL_TRUST
    symbols, probabilities = [], []
    for index, (letter, own) in enumerate(zip(letters, selections, strict=True)):
        best = solution.posteriors[index].argmax()
        held_out = trust * solution.log_likelihoods[index] + letter.log_prior + letter.hint
        symbols.append(own.flashes.symbols[best])
        probabilities.append(float(special.softmax(held_out)[best]))
    evidence = _evidence(selections, letters, symbols, solution) if reliable else None
    return Estimate(whitening, solution.template, symbols, probabilities, p_value, evidence)


def _letter(selection: Unlabelled, whitening: Whitening) -> Letter:
    flashes, prior = selection.flashes, selection.prior or {}
    weights = np.array([prior.get(symbol, 0.0) for symbol in flashes.symbols])
    log_prior = np.log(np.maximum(weights, SymbolBelief.PRIOR_FLOOR * weights.max() or 1.0))
    hint = 0 * log_prior if selection.hint is None else selection.hint
    return Letter(whitening(flashes.epochs_uv), flashes.lit, log_prior, hint)


def _scores(white: np.ndarray, template: np.ndarray) -> np.ndarray:
    """Along the template, in units of the noise, so that scores of any template compare."""
    return white.reshape(len(white), -1) @ template.ravel() / (np.linalg.norm(template) or 1.0)


def _p_value(letters: Sequence[Letter], selections: Sequence[Unlabelled]) -> float:
    """Learn from the first part of each selection, and test on the rest.

    Any noise has symbols that fit it best. Only a real response makes them fit other flashes too.
    """
    firsts, rests = [], []
    for letter, own in zip(letters, selections, strict=True):
        times_s = own.flashes.times_s
        split = 2 * len(times_s) // 3
        resume = int(times_s.searchsorted(times_s[split - 1] + OVERLAP_S))
        if len(times_s) - resume >= 2:
            firsts.append(letter.part(slice(split)))
            rests.append(letter.part(slice(resume, None)))
    if not firsts:
        return 1.0
    solution = solve(firsts, np.random.default_rng(0))
    doubled = cross_validated_p_value(
        (rest.lit[:, posterior.argmax()], _scores(rest.white, solution.template))
        for rest, posterior in zip(rests, solution.posteriors, strict=True)
    )
    # The parts do not train each other as folds do, so the variance need not be doubled.
    return float(special.ndtr(np.sqrt(2) * special.ndtri(doubled)))


def _evidence(
    selections: Sequence[Unlabelled],
    letters: Sequence[Letter],
    symbols: Sequence[str],
    solution: Solution,
) -> Evidence:
    scored = [
        (Trial.of_letter(symbol, own.flashes.times_s, own.flashes.groups), _scores(letter.white, t))
        for own, letter, symbol, t in zip(
            selections, letters, symbols, solution.templates_without, strict=True
        )
    ]
    evidence = fit_evidence(scored[-EVIDENCE_LETTERS:], in_context=True)
    # The labels are the model's own, so they cannot vouch for more trust than this.
    return replace(evidence, trust=min(evidence.trust, RELIABLE_TRUST))
