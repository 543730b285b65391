"""Imagery on PhysioNet's recordings (Schalk et al. 2004), beside MNE and pyRiemann.

Each subject is calibrated on two runs and tested on the third, each in turn. The label that counts
is that of the window ending 2.5 s after a cue. The decoders get the test run without its markers.
"""

from collections import defaultdict
from dataclasses import replace

import mne
import numpy as np
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from scipy import signal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from hardware.formats.reading import read_recording
from processing.imagery import offline
from processing.imagery.trials import cues
from processing.markers import renamed
from processing.paradigms import Options
from tests.benchmarks.figure import Figure
from tests.real_data import DATA

NAMES = {"T1": "imagery/left", "T2": "imagery/right"}
END_S, WINDOW_S = 2.5, 2.0
PEERS = {
    "MNE": lambda: make_pipeline(mne.decoding.CSP(4), LinearDiscriminantAnalysis()),
    "pyRiemann": lambda: make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression()),
}


def measure() -> list[Figure]:
    if not (DATA / "imagery-physionet").is_dir():
        return []
    accuracies = defaultdict(list)
    for subject in range(1, 9):
        runs = [_run(subject, number) for number in (4, 8, 12)]
        cut = {own: _epochs(own) for own in runs}
        for test in runs:
            train = [own for own in runs if own is not test]
            for method in ("csp", "default"):
                model = offline.calibrate(train, Options(method))
                accuracies[method].append(_accuracy(model, test))
            for name, peer in PEERS.items():
                epochs, labels = map(np.concatenate, zip(*map(cut.get, train), strict=True))
                with mne.use_log_level("error"):
                    accuracies[name].append(peer().fit(epochs, labels).score(*cut[test]))
    mean = {name: float(np.mean(own)) for name, own in accuracies.items()}
    by_subject = np.reshape(accuracies["default"], (-1, 3)).mean(axis=1)
    return [
        Figure(
            "Imagery, left against right, default",
            f"{mean['default']:.3f}",
            f"MNE's CSP: {mean['MNE']:.3f}; pyRiemann's tangent space: {mean['pyRiemann']:.3f}",
            "at least 0.71",
            mean["default"] >= 0.71,
        ),
        Figure("Imagery, default, by subject", " ".join(f"{own:.2f}" for own in by_subject)),
        Figure(
            "Imagery, left against right, csp",
            f"{mean['csp']:.3f}",
            f"MNE's CSP: {mean['MNE']:.3f}",
            "at most 3 points below",
            mean["csp"] >= mean["MNE"] - 0.03,
        ),
    ]


def _run(subject, number):
    run = read_recording(DATA / "imagery-physionet" / f"S{subject:03}R{number:02}.edf")
    return replace(run, markers=renamed(run.markers, NAMES))


def _accuracy(model, run):
    windows = offline.decode([replace(run, markers=())], model, Options()).data["windows"]
    times_s = run.times_s[0] + np.array([own["time"] for own in windows])
    return np.mean(
        [
            windows[np.abs(times_s - cue.time_s - END_S).argmin()]["label"] == cue.value
            for cue in cues(run.markers)
        ]
    )


def _epochs(run):
    band = signal.butter(5, (8, 30), "bandpass", fs=run.info.rate_hz, output="sos")
    filtered_uv, length = signal.sosfilt(band, run.samples_uv), round(WINDOW_S * run.info.rate_hz)
    trials = cues(run.markers)
    ends = [np.abs(run.times_s - cue.time_s - END_S).argmin() for cue in trials]
    return np.array([filtered_uv[:, end - length : end] for end in ends]), [c.value for c in trials]
