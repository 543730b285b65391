"""Learns a model of movements from cued recordings, and says how far to trust it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from scipy import stats
from sklearn.model_selection import StratifiedKFold

from assets.translations import tr
from processing.channels import broken_channels, shared_channels
from processing.errors import DataError
from processing.imagery.classifier import METHOD, PARADIGM, Examples, MovementClassifier
from processing.imagery.trials import cued_epochs, cues
from processing.model_file import Model
from processing.provenance import training_excerpts
from processing.recording import Recording
from processing.ssvep.validation import summary

DEFAULT_WINDOW_S = 2.0
SHORTEST_WINDOW_S = 0.25
FOLDS = 5
"""Also the fewest trials that a class may have."""
SIGNIFICANCE = 0.005
_MOTOR = re.compile(r"(FC|C|CP)[1-4z]", re.IGNORECASE)


def calibrate(
    recordings: Sequence[Recording],
    window_s: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> Model:
    """Train, and cross-validate by trial. An epoch is the first `window_s` of its trial."""
    window_s = _window_s(recordings, window_s)
    names = shared_channels(recordings)
    # Keyed by content: a trial given twice would be both trained and tested on.
    trials = {
        epoch_uv.tobytes(): (name, epoch_uv)
        for recording in recordings
        for name, epoch_uv in cued_epochs(recording, names, window_s)
    }.values()
    classes = _classes([name for name, _ in trials])
    labels = np.array([classes.index(name) for name, _ in trials])
    epochs_uv = np.stack([epoch_uv for _, epoch_uv in trials])
    broken = broken_channels(epochs_uv)
    working = [row for row in range(len(names)) if row not in broken]
    if not working:
        raise DataError(tr("No channel carries EEG. Check the electrodes, and calibrate again."))
    motor = [row for row in working if _MOTOR.fullmatch(names[row])]
    channels = tuple(names[row] for row in motor or working)
    epochs_uv = epochs_uv[:, motor or working]

    scores = _cross_validated(classes, epochs_uv, labels, progress or (lambda share: None))
    scores["left_out"] = {names[row]: reason for row, reason in broken.items()}
    arrays = vars(Examples.of(epochs_uv, labels)) | {
        "averages_uv": np.stack([epochs_uv[labels == n].mean(axis=0) for n in np.unique(labels)]),
        "training_excerpts": training_excerpts(recordings, channels[0]),
    }
    settings = {"classes": classes, "window_s": window_s}
    warnings = _warnings(scores, bool(motor))
    rate_hz = recordings[0].info.rate_hz
    return Model(PARADIGM, METHOD, channels, rate_hz, settings, scores, arrays, warnings)


def _window_s(recordings: Sequence[Recording], asked_s: float | None) -> float:
    durations_s = [cue.duration_s for own in recordings for cue in cues(own.markers)]
    trial_s = float(np.median(durations_s or [0])) or max(own.duration_s for own in recordings)
    window_s = asked_s or min(DEFAULT_WINDOW_S, round(trial_s, 1))
    if not SHORTEST_WINDOW_S <= window_s <= trial_s + 0.05:
        raise DataError(
            tr(
                "The window must be at least {least:g} s, and no longer than a trial "
                "({trial:.1f} s). Choose another --window.",
                least=SHORTEST_WINDOW_S,
                trial=trial_s,
            )
        )
    return window_s


def _classes(cued: Sequence[str]) -> list[str]:
    counts = Counter(cued)
    if len(counts) < 2 or min(counts.values()) < FOLDS:
        raise DataError(
            tr(
                "Calibration needs two movements or more, with {least} whole trials of each "
                "(found: {found}). Record a longer calibration.",
                least=FOLDS,
                found=", ".join(f"{name} {count}" for name, count in counts.items()) or 0,
            )
        )
    return sorted(counts)


def _cross_validated(
    classes: Sequence[str],
    epochs_uv: np.ndarray,
    labels: np.ndarray,
    progress: Callable[[float], None],
) -> dict:
    held_out = np.empty((len(labels), len(classes)))
    for done, (train, test) in enumerate(StratifiedKFold(FOLDS).split(labels, labels), 1):
        classifier = MovementClassifier(Examples.of(epochs_uv[train], labels[train]))
        held_out[test] = classifier.scores(classifier.features(epochs_uv[test]))
        progress(done / FOLDS)
    right, chance = (held_out.argmax(axis=1) == labels).sum(), np.bincount(labels).max()
    p_value = float(stats.binom.sf(right - 1, len(labels), chance / len(labels)))
    return summary(classes, labels, held_out) | {
        "trials": len(labels),
        "p_value": p_value,
        "better_than_chance": p_value < SIGNIFICANCE,
    }


def _warnings(scores: dict, over_motor_cortex: bool) -> tuple[str, ...]:
    warnings = [
        tr("{channel} was left out: {reason}.", channel=name, reason=reason)
        for name, reason in scores["left_out"].items()
    ]
    if not over_motor_cortex:
        warnings.append(
            tr("No working electrode is named as over the motor cortex. Add C3 and Cz if you can.")
        )
    if not scores["better_than_chance"]:
        warnings.append(
            tr("The movements are told apart no better than by chance. Calibrate again.")
        )
    return tuple(warnings)
