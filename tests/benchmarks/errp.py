"""The error detector's two methods, on the simulator and on real target and non-target epochs."""

import numpy as np

from hardware.formats.reading import read_recording
from processing.errp import offline
from processing.paradigms import Options
from tests.benchmarks.figure import Figure
from tests.processing.errp.shown import shown_results, targets_as_errors
from tests.real_data import DATA

SUBJECTS = 10
RATES = ("auc", "c", "f", "p_err", "p_repeat")


def _means(pairs):
    """Each rate's mean over (train, test) pairs: the default method's, then the published one's."""
    found = {"default": [], "published": []}
    for train, test in pairs:
        for method, own in found.items():
            model = offline.calibrate([train], Options(method))
            data = offline.evaluate([test], model, Options()).data
            own.append([data[name] for name in RATES])
    return [dict(zip(RATES, np.mean(own, axis=0), strict=True)) for own in found.values()]


def _text(rates):
    return ", ".join(f"{name} {value:.3f}" for name, value in rates.items())


def _compared(title, default, published):
    better = bool(default["auc"] > published["auc"])
    return Figure(title, _text(default), f"published: {_text(published)}", "a higher AUC", better)


def _simulated():
    pairs = ((shown_results(120, own), shown_results(200, 100 + own)) for own in range(SUBJECTS))
    default, published = _means(pairs)
    c, f = published["c"], published["f"]
    return [
        _compared("Error detector (simulated)", default, published),
        Figure(
            "Published error detector's c and f (simulated)",
            f"{c:.0%}, {f:.0%}",
            "Artusi et al.: 88%, 56%",
            "within 5 points",
            bool(abs(c - 0.88) < 0.05 and abs(f - 0.56) < 0.05),
        ),
    ]


def _real_pair(train_path):
    paths = train_path, train_path.with_name(train_path.name.replace("train", "test"))
    return [targets_as_errors(read_recording(path)) for path in paths]


def measure() -> list[Figure]:
    figures = _simulated()
    for name in ("p300-oddball", "p300-guger"):
        if paths := sorted((DATA / name).glob("*train*")):
            title = f"Error detector on real targets, {name}"
            figures.append(_compared(title, *_means(map(_real_pair, paths))))
    return figures
