"""The speller's peer: pyRiemann's xDAWN covariances, tangent space and logistic regression."""

import numpy as np
from pyriemann.estimation import XdawnCovariances
from pyriemann.tangentspace import TangentSpace
from scipy import signal
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline

from processing.p300.trials import labelled_trials


def peer_pipeline() -> Pipeline:
    return make_pipeline(
        XdawnCovariances(3, estimator="oas"), TangentSpace(), LogisticRegression(max_iter=1000)
    )


def peer_epochs(recordings) -> tuple[np.ndarray, np.ndarray]:
    """1–20 Hz, 0–0.8 s, every fourth sample."""
    epochs, labels = [], []
    for recording in recordings:
        rate_hz = recording.info.rate_hz
        samples = recording.samples_uv[recording.info.eeg_rows].astype(float)
        sections = signal.butter(4, (1, 20), "bandpass", fs=rate_hz, output="sos")
        filtered = signal.sosfilt(sections, samples - samples[:, :1])
        for trial in labelled_trials(recording.markers, epoch_s=0.0):
            starts = recording.times_s.searchsorted(trial.times_s - 0.5 / rate_hz)
            epochs += [filtered[:, start : start + int(0.8 * rate_hz) : 4] for start in starts]
            labels += list(trial.labels)
    return np.array(epochs), np.array(labels, dtype=int)
