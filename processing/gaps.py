"""What counts as a gap in a signal."""

import numpy as np

GAP_S = 0.02
"""A timestamp this much later than expected means lost samples; less is taken for jitter."""


def longest_step_s(rate_hz: float) -> float:
    """The most that two timestamps may lie apart with no gap between them."""
    return 1 / rate_hz + max(GAP_S, 1 / rate_hz)


def present_samples(samples_uv: np.ndarray, times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Drop instants missing from every channel: they are a gap, however the source wrote it."""
    present = np.isfinite(samples_uv).any(axis=0)
    return (samples_uv, times_s) if present.all() else (samples_uv[:, present], times_s[present])
