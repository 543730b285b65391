"""Causal filters that carry their state from chunk to chunk."""

import numpy as np
from scipy import signal

from processing.sections import filter_in_place


def band_pass(low_hz: float, high_hz: float, rate_hz: float, order: int = 4) -> np.ndarray:
    """Butterworth second-order sections; a high-pass alone where `high_hz` is out of reach."""
    if high_hz >= rate_hz / 2:
        return signal.butter(order, low_hz, "highpass", fs=rate_hz, output="sos")
    return signal.butter(order, (low_hz, high_hz), "bandpass", fs=rate_hz, output="sos")


def notch(mains_hz: float, rate_hz: float, quality: float = 20.0) -> np.ndarray:
    return signal.tf2sos(*signal.iirnotch(mains_hz, quality, fs=rate_hz))


class CausalFilter:
    """Filters (channels, samples) chunks; the result does not depend on how they were cut.

    It starts at the steady state of the first sample, so an electrode's offset does not ring.
    A missing (non-finite) sample repeats the one before, so it cannot poison the state.
    """

    def __init__(self, sections: np.ndarray) -> None:
        self._sections = np.array(sections, dtype=np.float64, order="C")
        self._unit_state = signal.sosfilt_zi(self._sections)
        self._state: np.ndarray | None = None
        self._last: np.ndarray | None = None

    def reset(self) -> None:
        """Start afresh, as after a gap in the signal."""
        self._state = self._last = None

    def __call__(self, samples: np.ndarray) -> np.ndarray:
        samples = np.array(samples, dtype=np.float64, order="C")
        if not samples.size:
            return samples
        if not np.isfinite(samples).all():
            samples[:] = _hold_last_finite(samples, self._last)
        if self._state is None:
            self._state = np.ascontiguousarray(self._unit_state * samples[:, :1, None])
        if len(samples) != len(self._state):
            raise ValueError(f"expected {len(self._state)} channels, got {len(samples)}")
        self._last = samples[:, -1].copy()
        filter_in_place(self._sections, samples, self._state)
        return samples


def _hold_last_finite(samples: np.ndarray, before: np.ndarray | None) -> np.ndarray:
    padded = np.column_stack([np.zeros(len(samples)) if before is None else before, samples])
    columns = np.where(np.isfinite(padded), np.arange(padded.shape[1]), 0)
    return np.take_along_axis(padded, np.maximum.accumulate(columns, axis=1), axis=1)[:, 1:]
