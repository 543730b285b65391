"""Learns a speller's model from cued recordings, and says how far to trust it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path

import numpy as np

from assets.translations import tr
from processing.channels import ChannelRepair, broken_channels, channel_rows, shared_channels
from processing.errors import DataError
from processing.metrics import auc, cross_validated_p_value, roc
from processing.model_file import Model
from processing.p300.epochs import FLASH_KINDS, Epoching
from processing.p300.methods import Fitted, Method, method_named
from processing.p300.stored import PARADIGM, Pipeline, moment_arrays
from processing.p300.template import TemplateClassifier
from processing.p300.trials import Trial, cut_epochs, labelled_trials
from processing.p300.validation import FOLDS, fit_evidence, forecast, held_out_scores
from processing.provenance import training_excerpts
from processing.recording import Recording, SignalInfo
from processing.spatial import channel_covariance, spatial_patterns

SIGNIFICANCE = 0.005
USABLE_ACCURACY = 0.7
MIN_TARGETS = 8


def calibrate(
    recordings: Sequence[Recording],
    method: str = "default",
    progress: Callable[[float], None] | None = None,
) -> Model:
    """Train and cross-validate. `progress` is told the share done, and may raise to cancel."""
    recipe = method_named(method)
    report = progress or (lambda share: None)
    report(0.0)
    rate_hz = recordings[0].info.rate_hz
    epoching = recipe.epoching(rate_hz)
    names = shared_channels(recordings)
    trials, epochs_uv = gather(recordings, names, epoching)

    model = train(trials, epochs_uv, names, rate_hz, method, report)
    for recording in recordings:
        if recording.about.get("display") is not None:
            model.settings["display"] = recording.about["display"]
    model.arrays["training_excerpts"] = training_excerpts(recordings, model.channels[0])
    report(1.0)
    return model


def train(
    trials: Sequence[Trial],
    epochs_uv: np.ndarray,
    names: Sequence[str],
    rate_hz: float,
    method: str = "default",
    report: Callable[[float], None] = lambda share: None,
) -> Model:
    """The model of the trials' (epochs, channels, bins), cut as the method cuts them."""
    recipe = method_named(method)
    epoching = recipe.epoching(rate_hz)
    clean = cleaned(epochs_uv, names, recipe)
    epochs_uv = clean.epochs_uv

    labels = np.concatenate([trial.labels for trial in trials])
    onsets = bin_onsets(trials, epoching)
    steps = count(1)

    def fit(mask: np.ndarray) -> Fitted:
        report(next(steps) / (min(FOLDS, len(trials)) + 2))
        return recipe.fit(epochs_uv[mask], labels[mask], onsets[mask])

    scored = held_out_scores(trials, epochs_uv, lambda mask: fit(mask).scorer_)
    fitted = fit(np.ones(len(labels), dtype=bool))
    p_value = cross_validated_p_value((trial.labels, own) for trial, own in scored)
    evidence = fit_evidence(scored, in_context=recipe.in_context)
    if p_value >= SIGNIFICANCE:
        # What looks like a response may be luck, and must not make the speller sure.
        evidence = replace(evidence, trust=min(evidence.trust, 0.25))
    held_out = np.concatenate([own for _, own in scored])
    found = [float(np.mean(held_out[own] > 0)) for own in (labels, ~labels)]
    scores = {
        "auc": auc(labels, held_out),
        "confusion": [[share, 1 - share] for share in found],
        "better_than_chance": p_value < SIGNIFICANCE,
        "p_value": p_value,
        **asdict(forecast(scored, evidence, epoching.end_s)),
        "letters": sum(trial.cue is not None for trial in trials),
        "flashes": len(labels),
        "left_out": clean.left_out,
    }
    pipeline = Pipeline(epoching, clean.repair, fitted.scorer_, evidence)
    arrays = pipeline.arrays() | _figures(epochs_uv, labels, fitted.filters_, epoching)
    arrays["roc"] = roc(labels, held_out)
    if isinstance(fitted, TemplateClassifier):
        arrays |= moment_arrays(fitted.moments_)
    settings = pipeline.settings() | ({"pipeline": recipe.pipeline} if recipe.pipeline else {})
    name = Path(method).name
    return Model(PARADIGM, name, clean.names, rate_hz, settings, scores, arrays, _warnings(scores))


@dataclass(frozen=True, eq=False)
class Cleaned:
    """Repaired (epochs, channels, bins) of the channels `names`, and why others are `left_out`."""

    epochs_uv: np.ndarray
    names: tuple[str, ...]
    left_out: dict[str, str]
    repair: ChannelRepair


def cleaned(epochs_uv: np.ndarray, names: Sequence[str], recipe: Method) -> Cleaned:
    """Keep the method's channels that carry EEG. No label is used."""
    chosen = channel_rows(recipe.channels, SignalInfo(tuple(names), rate_hz=0.0))
    wanted = chosen or range(len(names))
    broken = broken_channels(epochs_uv)
    kept = [row for row in wanted if row not in broken]
    if not kept:
        raise DataError(tr("No channel carries EEG. Check the electrodes, and calibrate again."))
    repair = ChannelRepair.learn(epochs_uv[:, kept], recipe.repair_limit)
    return Cleaned(
        np.stack([repair(epoch_uv[kept]) for epoch_uv in epochs_uv], dtype=np.float32),
        tuple(names[row] for row in kept),
        {names[row]: broken[row] for row in wanted if row in broken},
        repair,
    )


def bin_onsets(trials: Sequence[Trial], epoching: Epoching) -> np.ndarray:
    """Each flash's time, counted in bins."""
    epoch_s = epoching.end_s - epoching.start_s
    return np.concatenate([trial.times_s for trial in trials]) * epoching.bins / epoch_s


def _require_flashes(recordings: Sequence[Recording]) -> None:
    markers = [marker for recording in recordings for marker in recording.markers]
    if not any(marker.kind in FLASH_KINDS for marker in markers):
        raise DataError(
            tr("The recording has no flashes. Calibrate on a recording of the speller.")
        )
    if not any(marker.kind == "cue" or marker.text == "stimulus/target" for marker in markers):
        raise DataError(
            tr(
                "The recording has no cues, so the targets are unknown. "
                "Calibrate on a recording of calibration or copy spelling."
            )
        )


def gather(
    recordings: Sequence[Recording], names: Sequence[str], epoching: Epoching
) -> tuple[list[Trial], np.ndarray]:
    """The trials that kept flashes of both kinds, and their (epochs, channels, bins)."""
    _require_flashes(recordings)
    trials, epochs_uv = [], []
    seen = set()
    for recording in recordings:
        own = list(labelled_trials(recording.markers, epoching.end_s - epoching.start_s))
        onsets_s = np.concatenate([[], *(trial.times_s for trial in own)])
        cut = iter(cut_epochs(recording, channel_rows(names, recording.info), epoching, onsets_s))
        for trial in own:
            epochs = [next(cut) for _ in trial.times_s]
            whole = [epoch.astype(np.float32) for epoch in epochs if epoch is not None]
            trial = trial.only(np.array([epoch is not None for epoch in epochs]))
            if not 0 < trial.labels.sum() < len(whole):
                continue
            # A file given twice would be tested on what it had trained.
            identity = (trial.times_s.tobytes(), whole[-1].tobytes())
            if identity not in seen:
                seen.add(identity)
                trials.append(trial)
                epochs_uv += whole
    targets = sum(int(trial.labels.sum()) for trial in trials)
    if len(trials) < 2 or targets < MIN_TARGETS:
        raise DataError(
            tr(
                "Too little to calibrate on (finished letters: {letters}, target flashes with "
                "EEG: {targets}). Record at least 2 letters and {needed} target flashes.",
                letters=len(trials),
                targets=targets,
                needed=MIN_TARGETS,
            )
        )
    return trials, np.stack(epochs_uv)


def _figures(
    epochs_uv: np.ndarray, labels: np.ndarray, filters: np.ndarray, epoching: Epoching
) -> dict[str, np.ndarray]:
    target_uv, other_uv = (epochs_uv[own].mean(axis=0, dtype=float) for own in (labels, ~labels))
    # A filter's sign is arbitrary: draw each so that its response peaks upward.
    responses = filters @ (target_uv - other_uv)
    filters = np.where((responses.max(axis=1) < -responses.min(axis=1))[:, None], -filters, filters)
    return {
        "average_target": target_uv,
        "average_other": other_uv,
        "average_times_s": epoching.times_s,
        "spatial_filters": filters,
        "spatial_patterns": spatial_patterns(filters, channel_covariance(epochs_uv)),
    }


def _warnings(scores: dict) -> tuple[str, ...]:
    warnings = []
    if not scores["better_than_chance"]:
        warnings.append(
            tr(
                "This model is no better than chance: no response to the flashes was found. "
                "Check the electrodes and that the person counts the flashes, then calibrate again."
            )
        )
    elif scores["expected_accuracy"] < USABLE_ACCURACY:
        warnings.append(
            tr("The response is weak, so many letters will be wrong. Calibrate on more letters.")
        )
    warnings += [
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in scores["left_out"].items()
    ]
    return tuple(warnings)
