"""Learns a model of imagined movements from cued recordings, and says how far to trust it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from assets.translations import tr
from processing.channels import broken_by_amplitude, shared_channels
from processing.errors import DataError
from processing.imagery.calibration import DEFAULT_WINDOW_S, FOLDS
from processing.imagery.classifier import PARADIGM
from processing.imagery.rhythms import montage, validation
from processing.imagery.rhythms.course import mu_course
from processing.imagery.rhythms.covariances import STEP_S, Bands
from processing.imagery.rhythms.csp import class_patterns
from processing.imagery.rhythms.drift import class_means
from processing.imagery.rhythms.examples import (
    Examples,
    covariances_at,
    idle_ends_s,
    trials_of,
    window_ends_s,
)
from processing.imagery.rhythms.repair import Repair, amplitudes_uv
from processing.imagery.rhythms.stored import LONGEST_WINDOW_S, SHORTEST_WINDOW_S, Method
from processing.markers import Marker
from processing.model_file import Model
from processing.paradigms import Options
from processing.provenance import training_excerpts
from processing.recording import Recording
from processing.spatial import shrunk

MOST_CHANNELS = 64


def calibrate(recordings: Sequence[Recording], kind: type[Method], options: Options) -> Model:
    cued = [trial for own in recordings for trial in trials_of(own)]
    classes = sorted({trial.value for trial in cued})
    _require_trials(Counter(trial.value for trial in cued))
    window_s, names = _window_s(cued, options.window_s), _candidates(recordings)
    examples, idle = _examples(recordings, names, classes, kind.bands_hz, window_s)
    _require_examples(examples)

    sizes_uv = amplitudes_uv(examples.covariances)
    broken = broken_by_amplitude(sizes_uv)
    rows = [row for row in range(len(names)) if row not in broken]
    if not rows:
        raise DataError(tr("No channel carries EEG. Check the electrodes, and calibrate again."))
    channels = tuple(names[row] for row in rows)
    left_out = {names[row]: reason for row, reason in broken.items()}
    warnings = [
        tr("{channel} was left out: {reason}.", channel=name, reason=reason)
        for name, reason in left_out.items()
    ] + montage.coverage_warnings(channels, classes)
    covariances, idle = (own.take(rows, 2).take(rows, 3) for own in (examples.covariances, idle))
    repair = Repair.learn(covariances)
    kept, covariances = _repaired(repair, covariances)
    examples = replace(examples.where(kept), channels=channels, covariances=covariances)
    _require_examples(examples)

    logits = validation.held_out_logits(kind, examples, options.progress or (lambda _: None))
    factor, method = validation.sharpness(logits, examples), kind.fit(examples)
    method = replace(method, weights=factor * method.weights, biases=factor * method.biases)
    logits *= factor
    stated = special.softmax(logits, axis=1)
    scores = validation.trial_summary(classes, examples.labels, examples.trials, stated)
    scores["left_out"] = left_out
    if not scores["better_than_chance"]:
        warnings.append(
            tr("The movements are told apart no better than by chance. Calibrate again.")
        )
    arrays = vars(method) | {
        "usual": repair.usual,
        "patterns": class_patterns(examples, kind.pattern_shrinkage),
        "training_excerpts": training_excerpts(recordings, channels[0]),
    }
    if kind.recentres:
        arrays |= _states(method, logits, examples.labels, _repaired(repair, idle)[1])
    if course := mu_course(recordings, channels):
        scores["mu_course"] = {"classes": list(course.classes), "channels": list(course.channels)}
        arrays |= {"mu_times_s": course.times_s, "mu_changes": course.changes}
    settings = {"classes": classes, "window_s": window_s}
    rate_hz = recordings[0].info.rate_hz
    return Model(PARADIGM, kind.name, channels, rate_hz, settings, scores, arrays, tuple(warnings))


def _window_s(trials: Sequence[Marker], asked_s: float | None) -> float:
    trial_s = min(float(np.median([own.duration_s for own in trials])), LONGEST_WINDOW_S)
    window_s = asked_s or min(DEFAULT_WINDOW_S, round(trial_s, 1))
    if not SHORTEST_WINDOW_S <= window_s <= min(trial_s + STEP_S / 2, LONGEST_WINDOW_S):
        raise DataError(
            tr(
                "The window must be at least {least:g} s, and no longer than a trial "
                "({trial:.1f} s). Choose another --window.",
                least=SHORTEST_WINDOW_S,
                trial=trial_s,
            )
        )
    return window_s


def _candidates(recordings: Sequence[Recording]) -> list[str]:
    """Where most names are known, an unknown one is unlikely to be an electrode on the scalp."""
    names = shared_channels(recordings)
    known = [name for name in names if montage.place(name)]
    if 2 * len(known) <= len(names) or not any(map(montage.over_motor_cortex, known)):
        return names
    return [known[row] for row in montage.nearest_rows(known, MOST_CHANNELS)]


def _examples(
    recordings: Sequence[Recording],
    channels: Sequence[str],
    classes: Sequence[str],
    bands_hz: Bands,
    window_s: float,
) -> tuple[Examples, np.ndarray]:
    """The windows of the trials, and the covariances of some between them."""
    # Keyed by content: a trial given twice would be both trained and tested on.
    seen: set[bytes] = set()
    covariances: list[np.ndarray] = []
    numbers, idle = [], []
    for number, recording in enumerate(recordings):
        trials = trials_of(recording)
        ends_s = [
            *(window_ends_s(one, window_s) for one in trials),
            idle_ends_s(recording, window_s),
        ]
        *groups, between = covariances_at(recording, channels, bands_hz, window_s, ends_s)
        idle += between
        for trial, windows in zip(trials, groups, strict=True):
            if not windows:
                continue
            sizes_uv = amplitudes_uv(windows[0])
            if sizes_uv.max() > 1e-6 and sizes_uv.tobytes() in seen:
                continue
            seen.add(sizes_uv.tobytes())
            numbers += [(classes.index(trial.value), len(covariances), number)] * len(windows)
            covariances += windows
    shape = (-1, len(bands_hz), len(channels), len(channels))
    columns = np.array(numbers, int).reshape(-1, 3).T
    return Examples(classes, channels, np.reshape(covariances, shape), *columns), np.reshape(
        idle, shape
    )


def _repaired(repair: Repair, covariances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which windows can be used, and those."""
    windows = [repair(own) for own in covariances]
    kept = np.array([own is not None for own in windows], dtype=bool)
    return kept, np.array([own for own in windows if own is not None])


def _require_examples(examples: Examples) -> None:
    labels = examples.labels[np.unique(examples.trials, return_index=True)[1]].tolist()
    _require_trials({name: labels.count(number) for number, name in enumerate(examples.classes)})


def _require_trials(counts: Mapping[str, int]) -> None:
    found = ", ".join(f"{name} {count}" for name, count in sorted(counts.items())) or 0
    if len(counts) < 2:
        raise DataError(
            tr(
                "A class is missing: imagery needs trials of two or more (found: {found}). Record "
                "another class, or name its marker with --marker OLD=imagery/NAME.",
                found=found,
            )
        )
    if min(counts.values()) < FOLDS:
        raise DataError(
            tr(
                "There are too few trials: imagery needs {least} whole ones of each class "
                "(found: {found}). Record a longer calibration.",
                least=FOLDS,
                found=found,
            )
        )


def _states(
    method: Method, held_out: np.ndarray, labels: np.ndarray, idle: np.ndarray
) -> dict[str, np.ndarray]:
    """What a `DriftTracker` expects of each class and of idling."""
    means = class_means(held_out, labels)
    idling = np.median(method.logits(idle), axis=0) if len(idle) else means.mean(axis=0)
    spread = shrunk(np.cov(held_out - means[labels], rowvar=False), 0.01)
    return {"state_means": np.vstack([means, idling]), "state_spread": spread}
