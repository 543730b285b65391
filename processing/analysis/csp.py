"""Where and when a response arises: common spatial patterns, latency by latency.

Throughout, `epochs_uv` is band-passed (epochs, channels, times), `times_s` (times,) counts from
the flash, and `targets` (epochs,) is boolean.
"""

from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.errors import DataError

BAND_HZ = (0.5, 10.0)
STEP_S = 0.02
"""The length of the image's windows, and the step between them."""
THRESHOLD = 1.2
QUARTERS = 4
STABLE_SHARE = 0.7
"""A window lasts while its peak's filter keeps this share of the excess of R(L, L) over 1."""
MOST_WINDOWS = 4
ARTEFACT_RATIO = 2.0


@dataclass(frozen=True)
class Window:
    start_s: float
    end_s: float

    def holds(self, times_s: np.ndarray) -> np.ndarray:
        return (self.start_s - 1e-9 <= times_s) & (times_s < self.end_s - 1e-9)


@dataclass(frozen=True, eq=False)
class Component:
    """A window's filter `weights` (channels,), and its `correlations` (channels,) with each.

    `ratio` is R on the epochs it was learned from. Its sign makes the target response positive,
    so the correlations have the response's own polarity.
    """

    weights: np.ndarray
    correlations: np.ndarray
    ratio: float


@dataclass(frozen=True, eq=False)
class LatencyImage:
    """`ratios[i, j]` is R on held-out letters at latency j, of the filter learned at latency i."""

    latencies_s: np.ndarray
    ratios: np.ndarray

    @property
    def best_latency_s(self) -> float:
        return float(self.latencies_s[self.ratios.diagonal().argmax()])

    @property
    def brightness(self) -> np.ndarray:
        """0 up to the threshold, rising linearly to 1 at the maximum."""
        excess = np.maximum(self.ratios - THRESHOLD, 0)
        return excess / (excess.max() or 1.0)

    def windows(self) -> list[Window]:
        """Stretches of the diagonal above the threshold over which one filter holds, best first.

        They lie at least a step apart, and all but the best are at least two steps wide.
        """
        diagonal = self.ratios.diagonal()
        free = diagonal >= THRESHOLD
        windows: list[Window] = []
        while free.any() and len(windows) < MOST_WINDOWS:
            peak = int(np.where(free, diagonal, 0).argmax())
            holds = free & (self.ratios[peak] - 1 >= STABLE_SHARE * (diagonal - 1))
            breaks = np.flatnonzero(~holds)
            first = breaks[breaks < peak].max(initial=-1) + 1
            stop = breaks[breaks > peak].min(initial=len(free))
            if windows and stop - first < 2:
                free[peak] = False
                continue
            free[max(first - 1, 0) : stop + 1] = False
            start_s, last_s = map(float, self.latencies_s[[first, stop - 1]])
            windows.append(Window(start_s, last_s + STEP_S))
        return windows


def calm_epochs(epochs_uv: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """A mask (epochs,) without those whose spatially whitened peak is far above the usual one.

    R is a ratio of powers, so one electrode's pop after a target flash would win the filter. One
    limit serves both classes, and follows the louder, lest a strong response be taken for a pop.
    """
    whitener = _whitener(_scatter(epochs_uv[:: max(1, len(epochs_uv) // 400)]))
    white = whitener.T.astype(epochs_uv.dtype) @ epochs_uv
    peaks = np.sqrt(np.einsum("ect,ect->et", white, white).max(axis=1))
    return peaks <= ARTEFACT_RATIO * max(np.median(peaks[own]) for own in (targets, ~targets))


def window_component(
    epochs_uv: np.ndarray, targets: np.ndarray, times_s: np.ndarray, window: Window
) -> Component:
    """The filter that maximises R, the rms after target flashes over that after the others."""
    inside_uv = epochs_uv[:, :, window.holds(times_s)]
    target, other = (_scatter(inside_uv[own]) / own.sum() for own in (targets, ~targets))
    weights = _leading_filter(target, other)
    if weights @ inside_uv[targets].mean(axis=(0, 2)) < 0:
        weights = -weights
    spreads = np.sqrt(target.diagonal() * (weights @ target @ weights))
    correlations = target @ weights / np.where(spreads > 0, spreads, 1)
    return Component(weights, correlations, float(_ratios(weights[None], target, other)[0]))


def latency_image(
    epochs_uv: np.ndarray,
    targets: np.ndarray,
    times_s: np.ndarray,
    letters: np.ndarray,
    *,
    rotate: bool = True,
) -> LatencyImage:
    """Learn on three quarters of the `letters` (epochs,), and measure R on the rest.

    Each quarter is held out in turn and R is averaged; without `rotate`, only the last is.
    """
    latencies_s = STEP_S * np.unique(np.floor(times_s / STEP_S + 1e-6))
    columns = [Window(at_s, at_s + STEP_S).holds(times_s) for at_s in latencies_s]
    usable = np.intersect1d(letters[targets], letters[~targets])
    if len(usable) < 2:
        raise DataError(
            tr("Cross-validation needs two cued letters or more. Add another recording.")
        )
    quarters = np.array_split(usable, min(QUARTERS, len(usable)))
    masks = [[np.isin(letters, part) & own for own in (targets, ~targets)] for part in quarters]
    counts = np.array([[mask.sum() for mask in pair] for pair in masks])[..., None, None, None]
    # (quarters, classes, latencies, channels, channels)
    scatters = np.array([[_scatters(epochs_uv[own], columns) for own in pair] for pair in masks])
    images = []
    for held in range(0 if rotate else len(quarters) - 1, len(quarters)):
        learned = np.delete(scatters, held, 0).sum(axis=0) / np.delete(counts, held, 0).sum(axis=0)
        filters = np.array([_leading_filter(*pair) for pair in zip(*learned, strict=True)])
        images.append(_ratios(filters, *scatters[held] / counts[held]).T)
    return LatencyImage(latencies_s, np.mean(images, axis=0))


def _scatter(epochs_uv: np.ndarray) -> np.ndarray:
    joined = epochs_uv.swapaxes(0, 1).reshape(epochs_uv.shape[1], -1).astype(float)
    return joined @ joined.T


def _scatters(epochs_uv: np.ndarray, columns: list[np.ndarray]) -> list[np.ndarray]:
    return [_scatter(epochs_uv[:, :, own]) for own in columns]


def _whitener(covariance: np.ndarray) -> np.ndarray:
    """(channels, rank). An average reference or a bridged pair lowers the rank."""
    values, vectors = np.linalg.eigh(covariance)
    kept = values > 1e-9 * values[-1]
    return vectors[:, kept] / np.sqrt(values[kept])


def _leading_filter(target: np.ndarray, other: np.ndarray) -> np.ndarray:
    whitener = _whitener(other)
    if not whitener.size:
        return np.zeros(len(other))
    weights = whitener @ np.linalg.eigh(whitener.T @ target @ whitener)[1][:, -1]
    return weights / np.linalg.norm(weights)


def _ratios(filters: np.ndarray, target: np.ndarray, other: np.ndarray) -> np.ndarray:
    """(..., filters), from covariances (..., channels, channels)."""
    above, below = (((filters @ own) * filters).sum(axis=-1) for own in (target, other))
    return np.sqrt(np.divide(above, below, out=np.ones_like(above), where=below > 0))
