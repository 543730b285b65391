"""Movement regression on the simulated grid, beside the published recipe in scikit-learn."""

import numpy as np
from scipy import signal
from sklearn.linear_model import RidgeCV

from hardware.sources.simulator.ecog import GLOVE
from processing.fingers import offline
from processing.paradigms import Options
from processing.recording import Recording
from tests.benchmarks.figure import Figure
from tests.processing.fingers.glove import gloved_recording


def measure() -> list[Figure]:
    return [_accuracy(strength) for strength in (1.0, 0.5, 0.0)]


def _accuracy(strength: float) -> Figure:
    train, test = gloved_recording(40, strength), gloved_recording(30, strength, 1)
    model = offline.calibrate([train], Options(targets=GLOVE))
    found = offline.evaluate([test], model, Options()).data
    inputs, true = _recipe(test)
    predicted = RidgeCV(np.logspace(0, 5, 6)).fit(*_recipe(train)).predict(inputs)
    peer = np.mean([np.corrcoef(pair)[0, 1] for pair in zip(true.T, predicted.T, strict=True)])
    return Figure(
        f"Fingers, strength {strength:g}: correlation on a new run (simulated)",
        f"{found['correlation']:.2f} (cross-validated: {model.scores['correlation']:.2f}; "
        f"squared error: {found['relative_error']:.0%} of the variance)",
        f"{peer:.2f} (scikit-learn, not causal)",
        "at most 0.05 below the peer" if strength else "within 0.1 of 0",
        bool(found["correlation"] >= peer - 0.05 if strength else abs(found["correlation"]) < 0.1),
    )


def _recipe(recording: Recording) -> tuple[np.ndarray, np.ndarray]:
    """Beta and high-gamma power of each 50 ms, smoothed both ways, at three lags."""
    steps = recording.times_s.size // 50
    samples = recording.samples_uv[:, : 50 * steps].astype(float)
    powers = [
        signal.sosfiltfilt(signal.butter(3, band, "bandpass", fs=1000, output="sos"), samples[:-5])
        for band in ((13, 30), (70, 170))
    ]
    powers = np.log(np.square(powers).reshape(-1, steps, 50).mean(axis=2))
    smooth = signal.savgol_filter(powers, 9, 3)
    inputs = np.vstack([np.roll(smooth, lag, axis=1) for lag in (0, 3, 6)])
    return inputs.T[6:], samples[-5:].reshape(5, steps, 50).mean(axis=2).T[6:]
