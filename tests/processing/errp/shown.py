"""Recordings of results being shown: simulated ones, and real flashes under their names."""

from dataclasses import replace

import numpy as np

from hardware.sources.simulator.subject import Subject
from processing.markers import Marker
from processing.p300.trials import labelled_trials
from tests.hardware.sources.simulator.spelling import record


def feedback(time_s, wrong):
    return Marker(float(time_s), "feedback/error" if wrong else "feedback/correct")


def shown_results(count, seed, e=0.26, **traits):
    wrong = np.random.default_rng(seed).permutation(count) < round(e * count)
    markers = [feedback(2 + 1.5 * index, own) for index, own in enumerate(wrong)]
    return record(Subject(seed=seed, **traits), markers)


def targets_as_errors(recording):
    """A P300 recording whose target flashes stand for wrong results, and the others for right."""
    markers = [
        feedback(time_s, label)
        for trial in labelled_trials(recording.markers, epoch_s=0.0)
        for time_s, label in zip(trial.times_s, trial.labels, strict=True)
    ]
    return replace(recording, markers=tuple(sorted(markers)))
