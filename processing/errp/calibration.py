"""Learns an error detector from results known to be right or wrong, and cross-validates it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedKFold

from assets.translations import tr
from processing.channels import (
    FLAT_RATIO,
    ChannelRepair,
    broken_channels,
    channel_rows,
    shared_channels,
)
from processing.errors import DataError
from processing.errp.classifiers import ErrorClassifier, ErrorTemplate, SampleSvm
from processing.errp.labels import is_wrong, require_both_kinds
from processing.errp.rates import measured_rates
from processing.errp.stored import PARADIGM, Detection, FeedbackEpoching
from processing.metrics import auc, cross_validated_p_value, roc
from processing.model_file import Model
from processing.p300.trials import cut_epochs
from processing.provenance import training_excerpts
from processing.recording import Recording

FRONTO_CENTRAL = (
    *("FCz", "Cz", "Fz", "FC1", "FC2", "C1", "C2"),
    *("F1", "F2", "FC3", "FC4", "C3", "C4", "F3", "F4"),
)
"""Nearest to the error potential's peak first."""
FOLDS = 5
FEWEST_OF_A_KIND = 10
SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class Method:
    """It needs `fronto_central` such channels, and with `all_channels` uses the others too."""

    epoching: FeedbackEpoching
    classifier: type[ErrorClassifier]
    fronto_central: int
    all_channels: bool
    repair_limit: float | None


METHODS = {
    "default": Method(
        FeedbackEpoching(0.7, 24.0, 1, 0.05, 0.65, 24, mains_hz=(50.0, 60.0)),
        ErrorTemplate,
        fronto_central=1,
        all_channels=True,
        repair_limit=3.0,
    ),
    "published": Method(
        FeedbackEpoching(0.0, 10.0, 4, 0.15, 0.65, 32),
        SampleSvm,
        fronto_central=2,
        all_channels=False,
        repair_limit=None,
    ),
}


def calibrate(
    recordings: Sequence[Recording],
    method: str = "default",
    progress: Callable[[float], None] | None = None,
) -> Model:
    """`progress` is told the share done, and may raise to cancel."""
    if method not in METHODS:
        raise DataError(
            tr(
                "The error detector has no method {name}. Choose one of {known}.",
                name=method,
                known=", ".join(METHODS),
            )
        )
    recipe, report = METHODS[method], progress or (lambda share: None)
    report(0.0)
    require_both_kinds(recordings)
    names = shared_channels(recordings)
    epochs_uv, wrong = _gather(recordings, names, recipe.epoching)
    broken = {names[row]: reason for row, reason in broken_channels(epochs_uv).items()}
    channels = _chosen([name for name in names if name not in broken], recipe)
    epochs_uv = epochs_uv[:, [names.index(name) for name in channels]]

    held_out = np.empty(len(wrong))
    folds = list(StratifiedKFold(FOLDS).split(epochs_uv, wrong))
    for done, (train, test) in enumerate(folds, 1):
        detection = _fit(recipe, epochs_uv[train], wrong[train])
        held_out[test] = [detection.score(epoch_uv) for epoch_uv in epochs_uv[test]]
        report(done / (FOLDS + 1))
    p_value = cross_validated_p_value((wrong[test], held_out[test]) for _, test in folds)
    scores = {
        "auc": auc(wrong, held_out),
        "better_than_chance": p_value < SIGNIFICANCE,
        "p_value": p_value,
        **measured_rates(wrong, held_out > 0),
        "results": len(wrong),
        "errors": int(wrong.sum()),
        "left_out": broken,
    }
    detection = _fit(recipe, epochs_uv, wrong)
    centred_uv = epochs_uv - epochs_uv.mean(axis=2, keepdims=True)
    arrays = detection.arrays() | {
        "average_error": centred_uv[wrong].mean(axis=0),
        "average_correct": centred_uv[~wrong].mean(axis=0),
        "average_times_s": recipe.epoching.times_s,
        "roc": roc(wrong, held_out),
        "training_excerpts": training_excerpts(recordings, channels[0]),
    }
    report(1.0)
    rate_hz, settings = recordings[0].info.rate_hz, detection.settings()
    return Model(PARADIGM, method, channels, rate_hz, settings, scores, arrays, _warnings(scores))


def _gather(
    recordings: Sequence[Recording], names: Sequence[str], epoching: FeedbackEpoching
) -> tuple[np.ndarray, np.ndarray]:
    """The whole (epochs, channels, bins) of known results, and which of them were wrong."""
    # Keyed by content: a file given twice would be tested on what it had trained.
    known: dict[tuple[float, bytes], tuple[np.ndarray, bool]] = {}
    for recording in recordings:
        markers = [marker for marker in recording.markers if is_wrong(marker) is not None]
        onsets_s = np.array([marker.time_s for marker in markers])
        epochs = cut_epochs(recording, channel_rows(names, recording.info), epoching, onsets_s)
        for marker, epoch_uv in zip(markers, epochs, strict=True):
            if epoch_uv is not None:
                known[marker.time_s, epoch_uv.tobytes()] = epoch_uv, bool(is_wrong(marker))
    wrong = np.array([label for _, label in known.values()], dtype=bool)
    if min(wrong.sum(), (~wrong).sum()) < FEWEST_OF_A_KIND:
        raise DataError(
            tr(
                "Too little to calibrate on (results with EEG: {right} right, {wrong} wrong). "
                "Record at least {needed} of each.",
                right=(~wrong).sum(),
                wrong=wrong.sum(),
                needed=FEWEST_OF_A_KIND,
            )
        )
    return np.stack([epoch_uv for epoch_uv, _ in known.values()]), wrong


def _chosen(working: Sequence[str], recipe: Method) -> tuple[str, ...]:
    """The channels to use, the fronto-central ones first."""
    spelled = {name.casefold(): name for name in working}
    near = [spelled[name.casefold()] for name in FRONTO_CENTRAL if name.casefold() in spelled]
    if len(near) < recipe.fronto_central:
        raise DataError(
            tr(
                "Error potentials are fronto-central. This method needs {count} of {wanted}, but "
                "the working channels are: {present}. Move or mend electrodes, or rename channels.",
                count=recipe.fronto_central,
                wanted=", ".join(FRONTO_CENTRAL),
                present=", ".join(working) or tr("no EEG channel"),
            )
        )
    if recipe.all_channels:
        return (*near, *(name for name in working if name not in near))
    return tuple(near[: recipe.fronto_central])


def _fit(recipe: Method, epochs_uv: np.ndarray, wrong: np.ndarray) -> Detection:
    flat_uv = FLAT_RATIO * float(np.median(np.ptp(epochs_uv, axis=2)))
    repair = None
    if recipe.repair_limit:
        repair = ChannelRepair.learn(epochs_uv, recipe.repair_limit)
        epochs_uv = np.stack([repair(epoch_uv) for epoch_uv in epochs_uv])
    fitted = recipe.classifier().fit(epochs_uv, wrong)
    return Detection(recipe.epoching, flat_uv, repair, fitted.scorer_, fitted.threshold_)


def _warnings(scores: dict[str, Any]) -> tuple[str, ...]:
    left_out = tuple(
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in scores["left_out"].items()
    )
    if scores["better_than_chance"]:
        return left_out
    chance = tr(
        "This model is no better than chance: no response to wrong results was found. "
        "Check the electrodes and that the person watches each result, then calibrate again."
    )
    return chance, *left_out
