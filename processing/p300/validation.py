"""What held-out letters say: how to read a score, and what accuracy to expect."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from processing.markers import CLASSIC_MATRIX
from processing.p300.decisions import Stopping
from processing.p300.evidence import Evidence
from processing.p300.scoring import Scorer
from processing.p300.selection import lit_symbols
from processing.p300.trials import Trial

FOLDS = 5
CONTEXT_S = 0.8
MAX_LAGS = 10
FREEDOM = 8.0
CONTEXT_PENALTY = 20.0
TRUSTS = np.linspace(0.3, 1.0, 15)
USUAL_TRUST = 0.8
TRUST_SPREAD = 0.15
LAPSE = 0.05
"""The share of calibration letters in which the person is taken to attend to something else."""
Scored = tuple[Trial, np.ndarray]


def held_out_scores(
    trials: Sequence[Trial], epochs_uv: np.ndarray, fit: Callable[[np.ndarray], Scorer]
) -> list[Scored]:
    """Score each trial with a scorer that never saw it. `fit` takes a mask of the epochs."""
    sizes = [len(trial.labels) for trial in trials]
    folds = np.repeat(np.arange(len(trials)) % FOLDS, sizes)
    scores = np.empty(len(epochs_uv))
    for fold in np.unique(folds):
        scores[folds == fold] = fit(folds != fold)(epochs_uv[folds == fold])
    return list(zip(trials, np.split(scores, np.cumsum(sizes)[:-1]), strict=True))


def fit_evidence(scored: Sequence[Scored], *, in_context: bool) -> Evidence:
    """Regress held-out scores on their context, then trust the result as far as it holds."""
    evidence = _regress(scored, in_context)
    return replace(evidence, trust=_trust(list(_runs(scored, evidence)), len(scored)))


def _regress(scored: Sequence[Scored], in_context: bool) -> Evidence:
    """Least squares, reweighted for Student's t, with the context's weights held toward zero."""
    scores = np.concatenate([own for _, own in scored])
    labels = np.concatenate([trial.labels for trial, _ in scored])
    interval_s = float(np.median(np.concatenate([np.diff(trial.times_s) for trial, _ in scored])))
    interval_s = max(interval_s, 1e-3)
    lags = min(int(CONTEXT_S / interval_s), MAX_LAGS) if in_context else 0
    freedom = FREEDOM if in_context else None
    blank = Evidence(float(scores[~labels].mean()), (), 1.0, freedom, lags, interval_s)
    context = np.concatenate(
        [blank.context(own, trial.times_s, trial.labels[:, None])[:, 0] for trial, own in scored]
    )
    penalty = CONTEXT_PENALTY * np.diag([0, 0, *[scores.var() + 1e-12, 1, 1] * lags])
    say = np.ones(len(scores))
    for _ in range(10):
        weighted = context.T * say
        weights = np.linalg.solve(weighted @ context + penalty, weighted @ (scores - blank.centre))
        squares = (scores - blank.centre - context @ weights) ** 2
        variance = np.mean(say * squares) + 1e-12
        if freedom:
            say = (freedom + 1) / (freedom + squares / variance)
    # Cross-validating pure noise can give a reversed response, which is no response.
    weights[1] = max(weights[1], 1e-3 * np.sqrt(variance))
    return replace(blank, weights=weights.tolist(), spread=float(np.sqrt(variance)))


@dataclass(frozen=True)
class Forecast:
    """Accuracy with 1, 2, … repetitions; and accuracy and flashes a letter when stopping early."""

    accuracy_by_repetition: list[float]
    expected_accuracy: float
    expected_flashes: float
    flashes_per_repetition: int
    symbols: int


def forecast(scored: Sequence[Scored], evidence: Evidence, epoch_s: float) -> Forecast:
    runs = list(_runs(scored, evidence))
    lengths = [len(run.totals) // run.period for run in runs]
    by_repetition = [
        float(
            np.mean(
                [
                    run.is_right(count * run.period - 1)
                    for run, length in zip(runs, lengths, strict=True)
                    if length >= count
                ]
            )
        )
        for count in range(1, int(np.median(lengths)) + 1)
    ]
    right, flashes = [], []
    for run in runs:
        sure = special.softmax(run.totals, axis=1).max(axis=1) >= Stopping().threshold
        sure[: run.period] = False
        sure[-1] = True
        last = int(sure.argmax())
        right.append(run.is_right(last))
        flashes.append(min(last + 1 + int(epoch_s / evidence.interval_s), len(sure)))
    period, symbols = np.median([(run.period, run.totals.shape[1]) for run in runs], axis=0)
    return Forecast(
        by_repetition, float(np.mean(right)), float(np.mean(flashes)), int(period), int(symbols)
    )


@dataclass(frozen=True, eq=False)
class _Run:
    """A letter's running log likelihoods (flashes, symbols), with `period` flashes a repetition."""

    totals: np.ndarray
    wanted: int
    period: int

    def is_right(self, flash: int) -> bool:
        return bool((self.totals[flash] >= self.totals[flash, self.wanted]).sum() == 1)


def _runs(scored: Sequence[Scored], evidence: Evidence) -> Iterator[_Run]:
    """Each letter, begun from each of its repetitions in turn, so that few letters go further."""
    for (trial, scores), reading in _letters(scored, evidence):
        symbols, lit = lit_symbols(trial.groups)
        steps = reading.log_likelihoods(scores, trial.times_s, lit)
        period = repetition_length(trial)
        for start in range(0, len(steps) - period + 1, period):
            totals = np.concatenate([steps[start:], steps[:start]]).cumsum(axis=0)
            yield _Run(totals, symbols.index(str(trial.cue)), period)


def _letters(scored: Sequence[Scored], evidence: Evidence) -> Iterator[tuple[Scored, Evidence]]:
    """Each letter with evidence fitted without it, since the regression too can learn noise."""
    if all(trial.cue is None for trial, _ in scored):
        yield from ((own, evidence) for own in _imagined_letters(scored, evidence.interval_s))
        return
    for fold in range(min(FOLDS, len(scored))):
        others = [own for index, own in enumerate(scored) if index % FOLDS != fold]
        reading = replace(_regress(others, evidence.freedom is not None), trust=evidence.trust)
        yield from ((own, reading) for own in scored[fold::FOLDS] if own[0].cue is not None)


def repetition_length(trial: Trial) -> int:
    distinct = len({frozenset(group) for group in set(trial.groups)})
    # Groups that are drawn afresh hardly recur. There a repetition lights each symbol twice.
    if distinct > len(trial.groups) / 2 and trial.labels.sum() > 4:
        return round(2 / trial.labels.mean())
    return distinct


def _imagined_letters(scored: Sequence[Scored], interval_s: float) -> Iterator[Scored]:
    """An oddball has no symbols, so its scores are dealt out to the classic matrix's flashes."""
    scores = np.concatenate([own for _, own in scored])
    labels = np.concatenate([trial.labels for trial, _ in scored])
    groups = [*map(tuple, CLASSIC_MATRIX), *zip(*CLASSIC_MATRIX, strict=True)]
    generator = np.random.default_rng(0)
    for cue in "".join(CLASSIC_MATRIX)[::3]:
        order = [groups[index] for _ in range(15) for index in generator.permutation(len(groups))]
        # Dealt scores have no context, and flashes this far apart are read without one.
        trial = Trial.of_letter(cue, 2 * interval_s * np.arange(len(order)), order)
        targets, others = (generator.choice(scores[own], len(order)) for own in (labels, ~labels))
        yield trial, np.where(trial.labels, targets, others)


def _trust(runs: Sequence[_Run], trial_count: int) -> float:
    """The factor under which the wanted symbols are likeliest after each repetition.

    A few letters say little about it, so it stays near the usual value until they do.
    """
    loss = np.zeros(len(TRUSTS))
    for run in runs:
        totals = run.totals[run.period - 1 :: run.period]
        odds = np.exp(TRUSTS[:, None, None] * (totals - totals.max(axis=1, keepdims=True)))
        wanted = odds[..., run.wanted] / odds.sum(axis=2)
        loss -= np.log((1 - LAPSE) * wanted + LAPSE / totals.shape[1]).sum(axis=1)
    surprise = ((TRUSTS - USUAL_TRUST) / TRUST_SPREAD) ** 2 / 2
    return float(TRUSTS[(loss * trial_count / len(runs) + surprise).argmin()])
