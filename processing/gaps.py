"""What counts as a gap in a signal."""

from collections.abc import Iterator

import numpy as np

GAP_S = 0.02
"""A timestamp this much later than expected means lost samples; less is taken for jitter."""


def longest_step_s(rate_hz: float) -> float:
    """The most that two timestamps may lie apart with no gap between them."""
    return 1 / rate_hz + max(GAP_S, 1 / rate_hz)


def unbroken_stretches(
    times_s: np.ndarray, before_s: float, longest_s: float
) -> Iterator[tuple[slice, bool]]:
    """Each stretch of `times_s`, and whether it follows a gap. `before_s` is the stamp before."""
    start, after_gap = 0, bool(times_s[0] - before_s > longest_s)
    for last in (times_s[1:] - times_s[:-1] > longest_s).nonzero()[0].tolist():
        yield slice(start, last + 1), after_gap
        start, after_gap = last + 1, True
    yield slice(start, times_s.size), after_gap


def present_samples(samples_uv: np.ndarray, times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Drop instants missing from every channel: they are a gap, however the source wrote it."""
    if len(samples_uv) and np.isfinite(samples_uv[0]).all():
        return samples_uv, times_s
    present = np.isfinite(samples_uv).any(axis=0)
    return (samples_uv, times_s) if present.all() else (samples_uv[:, present], times_s[present])
