"""How mu power moves around the cue: the event-related desynchronisation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.imagery.rhythms import montage
from processing.imagery.rhythms.covariances import MU_HZ, STEP_S
from processing.imagery.rhythms.csp import log_variances
from processing.imagery.rhythms.examples import covariances_at, trials_of
from processing.model_file import Model
from processing.recording import Recording

SMOOTHING_S = 0.5
BEFORE_S, AFTER_S = 1.5, 0.5
LONGEST_S = 10.0
MOST_UNNAMED = 4


@dataclass(frozen=True, eq=False)
class MuCourse:
    """`changes` (classes, channels, times) are shares of the power before the cue: -0.3 is a fall.

    They are geometric means over trials, which an artefact hardly moves.
    """

    classes: tuple[str, ...]
    channels: tuple[str, ...]
    times_s: np.ndarray
    changes: np.ndarray

    @classmethod
    def of(cls, model: Model) -> "MuCourse | None":
        """That of the model's calibration."""
        if not (names := model.scores.get("mu_course")):
            return None
        times_s, changes = model.arrays["mu_times_s"], model.arrays["mu_changes"]
        return cls(tuple(names["classes"]), tuple(names["channels"]), times_s, changes)


def mu_course(recordings: Sequence[Recording], channels: Sequence[str]) -> MuCourse | None:
    """At the `channels` nearest C3, Cz and C4. None if no trial is whole."""
    trials = [trials_of(own) for own in recordings]
    if not any(trials):
        return None
    trial_s = min(float(np.median([one.duration_s for own in trials for one in own])), LONGEST_S)
    times_s = np.arange(-BEFORE_S, trial_s + AFTER_S + STEP_S / 2, STEP_S)
    shown, used, filters = _sites(channels)
    found: dict[str, list[np.ndarray]] = {}
    for recording, cued in zip(recordings, trials, strict=True):
        ends_s = [one.time_s + times_s + SMOOTHING_S / 2 for one in cued]
        groups = covariances_at(recording, used, [MU_HZ], SMOOTHING_S, ends_s)
        for one, windows in zip(cued, groups, strict=True):
            if len(windows) == len(times_s):
                powers = log_variances(filters, np.array(windows)[:, 0]).T
                if powers.min() > np.log(1e-6):
                    found.setdefault(one.value, []).append(powers)
    if not found:
        return None
    classes = tuple(sorted(found))
    means = np.array([np.mean(found[name], axis=0) for name in classes])
    before = means[:, :, times_s < -SMOOTHING_S / 2].mean(axis=(0, 2))
    return MuCourse(classes, shown, times_s, np.expm1(means - before[:, None]))


def _sites(channels: Sequence[str]) -> tuple[tuple[str, ...], list[str], np.ndarray]:
    """The channels to show, those that they are made from, and filters (shown, used)."""
    used = [name for name in channels if montage.place(name)]
    if not any(map(montage.over_motor_cortex, used)):
        used = list(channels[:MOST_UNNAMED])
        return tuple(used), used, np.eye(len(used))
    used = [used[row] for row in montage.nearest_rows(used, montage.MOST_SOURCES)]
    rows = list(dict.fromkeys(montage.steps_from(used, montage.LANDMARKS).argmin(axis=0)))
    filters = montage.laplacian(used) if montage.allows_laplacian(used) else np.eye(len(used))
    return tuple(used[row] for row in rows), used, filters[rows]
