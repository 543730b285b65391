"""Learns to predict continuous channels. It needs no markers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from assets.translations import tr
from processing.channels import channel_rows
from processing.errors import DataError
from processing.fingers import features, ridge
from processing.fingers.live import PARADIGM, VERSION
from processing.fingers.scores import correlation, summary, target_scores
from processing.fingers.targets import predictors, target_rows
from processing.metrics import cross_validated_p_value
from processing.model_file import Model
from processing.provenance import training_excerpts
from processing.recording import Recording

METHOD = "ridge"
LEAST_S = 25.0
_LEAST_STEPS = 380
_CHANCE, LEAST_CORRELATION = 0.05, 0.15
_SHOWN_STEPS = 800


def calibrate(
    recordings: Sequence[Recording],
    names: Sequence[str],
    progress: Callable[[float], None] = lambda share: None,
) -> Model:
    recordings = _distinct(recordings)
    first = recordings[0].info
    by_row = dict(zip(target_rows(names, first), names, strict=True))
    targets = list(by_row.values())
    if (found_s := sum(own.duration_s for own in recordings)) < LEAST_S:
        raise _too_short(found_s)
    channels, left_out = predictors(recordings, targets)
    rate_hz = min(own.info.rate_hz for own in recordings)
    bands_hz = features.bands_for(rate_hz)
    stretches = [
        part for own in recordings for part in _stretches(own, channels, targets, bands_hz)
    ]
    if not stretches:
        raise _too_short(0)
    amplitudes = np.ma.masked_invalid(np.hstack([own for own, _ in stretches]))
    means, scales = amplitudes.mean(axis=1).filled(0), amplitudes.std(axis=1).filled(0)
    scales[scales == 0] = 1
    inputs = np.concatenate(
        [
            features.lagged(features.standardised(own, means, scales).astype(np.float32))
            for own, _ in stretches
        ],
        axis=2,
    )
    true = np.hstack([own for _, own in stretches])
    known = [_known_steps(name, own) for name, own in zip(targets, true, strict=True)]
    weights = np.zeros((len(targets), *inputs.shape[:2]))
    biases, predicted, by_target = np.zeros(len(targets)), np.empty_like(true), {}
    for row, (name, steps) in enumerate(zip(targets, known, strict=True)):
        progress(row / len(targets))
        predicted[row] = ridge.held_out(inputs, true[row], steps)
        fitted = ridge.fit(inputs, true[row], steps)
        weights[row, fitted.chosen], biases[row] = fitted.weights, fitted.bias
        scores = _cross_validated(name, true[row], predicted[row], steps, len(targets))
        by_target[name] = {**scores, "penalty": fitted.penalty}
    failed = [name for name, own in by_target.items() if not own["better_than_chance"]]
    return Model(
        PARADIGM,
        METHOD,
        tuple(channels),
        rate_hz,
        {
            "version": VERSION,
            "targets": targets,
            "typed_eeg": [name for row, name in by_row.items() if row in first.eeg_rows],
            "bands_hz": bands_hz,
            "simulated": any(own.about.get("simulated") for own in recordings),
        },
        {
            **summary(by_target),
            "better_than_chance": len(failed) < len(targets),
            "seconds": found_s,
            "left_out": left_out,
        },
        {
            "means": means,
            "scales": scales,
            "weights": weights,
            "biases": biases,
            "ranges": np.array([_range(row[at]) for row, at in zip(true, known, strict=True)]),
            "held_out": np.array([true, predicted], np.float32)[..., -_SHOWN_STEPS:],
            "training_excerpts": training_excerpts(recordings, channels[0]),
        },
        _warnings(left_out, failed),
    )


def _distinct(recordings: Sequence[Recording]) -> list[Recording]:
    """A recording given twice would be tested on itself."""
    kept: list[Recording] = []
    for own in recordings:
        if not any(np.array_equal(own.samples_uv, one.samples_uv, equal_nan=True) for one in kept):
            kept.append(own)
    return kept


def _stretches(
    recording: Recording, channels: Sequence[str], targets: Sequence[str], bands_hz: features.Bands
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Between gaps: amplitudes (signals, steps), and the targets at the steps that have a past."""
    info = recording.info
    rows, wanted = channel_rows(channels, info), target_rows(targets, info)
    stepper, measure = features.Stepper(info.rate_hz), features.Amplitudes(bands_hz, info.rate_hz)
    parts: list[list[np.ndarray]] = []
    for steps in (own for chunk in recording.chunks(4096) for own in stepper(chunk)):
        if steps.fresh:
            parts.append([])
        amplitudes = measure(steps.samples[rows], steps.fresh)
        parts[-1].append(np.vstack([amplitudes, steps.samples[wanted].mean(axis=2)]))
    whole = (np.split(np.hstack(own), [-len(wanted)]) for own in parts)
    return [
        (own, np.where(features.readable(own), true[:, features.HISTORY - 1 :], np.nan))
        for own, true in whole
        if own.shape[1] >= features.HISTORY
    ]


def _known_steps(name: str, true: np.ndarray) -> np.ndarray:
    steps = np.flatnonzero(np.isfinite(true))
    if len(true) >= _LEAST_STEPS and not (steps.size and np.ptp(true[steps])):
        raise _constant(name)
    if steps.size < _LEAST_STEPS:
        raise _too_short(steps.size * features.STEP_S)
    return steps


def _cross_validated(
    name: str, true: np.ndarray, predicted: np.ndarray, steps: np.ndarray, tests: int
) -> dict[str, Any]:
    """The correlation is within blocks.

    A block with a high mean is predicted by a ridge that learned a low one, so across blocks a
    useless model would correlate well below zero.
    """
    scores = target_scores(true, predicted)
    if scores is None:
        raise _constant(name)
    pairs = [
        ((true[own] - true[own].mean()) / true[steps].std(), predicted[own] - predicted[own].mean())
        for own in ridge.blocks_of(steps)
    ]
    within = correlation(*map(np.concatenate, zip(*pairs, strict=True)))
    p_value = cross_validated_p_value(pairs)
    better = p_value < _CHANCE / tests and within > LEAST_CORRELATION
    return {**scores, "correlation": within, "p_value": p_value, "better_than_chance": better}


def _range(true: np.ndarray) -> tuple[float, float]:
    """The value at rest, and at full flexion. Some gloves read lower as a finger bends."""
    low, usual, high = np.percentile(true, (1, 50, 99))
    if low == high:
        low, high = true.min(), true.max()
    return (high, low) if high - usual < 0.2 * (high - low) else (low, high)


def _warnings(left_out: dict[str, str], failed: Sequence[str]) -> tuple[str, ...]:
    warnings = [
        tr("{channel} is left out: {reason}.", channel=name, reason=reason)
        for name, reason in left_out.items()
    ]
    if failed:
        warnings.append(tr("Predicted no better than chance: {names}.", names=", ".join(failed)))
    return tuple(warnings)


def _constant(name: str) -> DataError:
    return DataError(
        tr(
            "The target {name} is constant or empty, so there is nothing to learn. "
            "Check its sensor, or leave it out.",
            name=name,
        )
    )


def _too_short(found_s: float) -> DataError:
    return DataError(
        tr(
            "The recording is too short: {found:.0f} s of usable signal, where regression needs "
            "{needed:.0f} s. Record a few minutes of movement.",
            found=np.floor(found_s),
            needed=LEAST_S,
        )
    )
