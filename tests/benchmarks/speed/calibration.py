"""Calibrating the speller, beside the same cross-validation of pyRiemann's pipeline.

Both get a seeded recording of 5 letters (480 flashes), and hold out the same letters in each of
five folds. Evoke's time is all of `calibrate`: filtering, cutting, repair, the folds, the last fit
and the forecast. The peer's is its five fits and predictions alone, on epochs that are already
filtered and cut. The two take turns, and each figure is the median of the turns' processor time.
"""

import time
from statistics import median

import numpy as np
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import PredefinedSplit, cross_val_predict

from processing.p300.calibration import calibrate
from processing.p300.validation import FOLDS
from tests.benchmarks._pyriemann import peer_epochs, peer_pipeline
from tests.benchmarks.figure import Figure
from tests.benchmarks.speed import _tasks

LETTERS = 5
TURNS = 3


def measure() -> list[Figure]:
    return [_figure(size) for size in (_tasks.SMALL, _tasks.LARGE)]


def _figure(size) -> Figure:
    recording = _tasks.speller(size, seed=1, letters=LETTERS, repetitions=8)
    epochs, labels = peer_epochs([recording])
    folds = PredefinedSplit(np.repeat(np.arange(LETTERS) % FOLDS, len(epochs) // LETTERS))
    ours_s, peers_s = [], []
    for _ in range(TURNS):
        began_s = time.process_time()
        model = calibrate([recording])
        middle_s = time.process_time()
        scores = cross_val_predict(
            peer_pipeline(), epochs, labels, cv=folds, method="decision_function"
        )
        ours_s.append(middle_s - began_s)
        peers_s.append(time.process_time() - middle_s)
    assert model.scores["flashes"] == len(epochs)
    return Figure(
        f"Calibrate the speller, {size[0]} channels at {size[1]:g} Hz (simulated)",
        f"{median(ours_s):.2f} s (AUC {model.scores['auc']:.2f})",
        f"pyRiemann {median(peers_s):.2f} s (AUC {roc_auc_score(labels, scores):.2f})",
        "no longer",
        median(ours_s) <= median(peers_s),
    )
