"""One slide of the window, by an exact update and by retraining scikit-learn's SVC."""

from time import process_time

import numpy as np
from sklearn.svm import SVC

from processing.errp.sliding_window import SlidingSvm
from tests.benchmarks.figure import Figure

SLIDES = 100


def measure() -> list[Figure]:
    return [figure for window in (40, 400) for figure in _slide(window)]


def _slide(window: int) -> list[Figure]:
    random = np.random.default_rng(window)
    labels = random.integers(2, size=window + SLIDES)
    # Eight features, and a Bayes error near 26%.
    examples = random.normal(size=(len(labels), 8)) + 0.455 * labels[:, None]
    # libsvm keeps its kernel in single precision, which is exact for sixty-fourths.
    examples = np.round(64 * examples) / 64
    svm = SlidingSvm(window=window).fit(examples[:window], labels[:window])
    update_s = retrain_s = difference = 0.0
    for newest in range(window, len(labels)):
        held = slice(newest + 1 - window, newest + 1)
        start_s = process_time()
        svm.learn(examples[newest], labels[newest])
        middle_s = process_time()
        SVC(kernel="linear").fit(examples[held], labels[held])
        update_s += middle_s - start_s
        retrain_s += process_time() - middle_s
        if newest % 5 == 0:
            tight = SVC(kernel="linear", tol=1e-9).fit(examples[held], labels[held])
            gaps = svm.decision_function(examples) - tight.decision_function(examples)
            difference = max(difference, float(np.abs(gaps).max()))
    return [
        Figure(
            f"SVM update, window of {window} (simulated)",
            f"{1000 * update_s / SLIDES:.2f} ms",
            f"SVC retrained: {1000 * retrain_s / SLIDES:.2f} ms",
        ),
        Figure(
            f"Largest difference from SVC's decision values, window of {window} (simulated)",
            f"{difference:.0e}",
            target="under 1e-6",
            met=difference < 1e-6,
        ),
    ]
