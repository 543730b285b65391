"""Several causal filters at once, as one matrix product for each short piece of signal.

On a live chunk, calling `sosfilt` for each filter takes many times longer than the arithmetic.
"""

from collections.abc import Sequence

import numpy as np
from scipy import signal


class FilterBank:
    """The high-pass sections `common`, then each of `branches`, in pieces of `size` samples.

    It starts at the steady state of the first sample. A missing sample repeats the last one of
    the piece before, so it cannot poison the state.
    """

    def __init__(self, common: np.ndarray, branches: Sequence[np.ndarray], size: int) -> None:
        self._size, self._outputs = size, 1 + len(branches)
        # The filters are linear: their response to each sample and each state alone says it all.
        widths = [size, *(2 * len(own) for own in (common, *branches))]
        samples, *states = np.split(np.eye(sum(widths)), np.cumsum(widths)[:-1], axis=1)
        first = _respond(common, samples, states[0])
        others = (_respond(own, first[0], at) for own, at in zip(branches, states[1:], strict=True))
        waves, after = zip(first, *others, strict=True)
        self._matrix = np.hstack([*waves, *after])
        self._held: np.ndarray | None = None

    def reset(self) -> None:
        self._held = None

    def __call__(self, samples: np.ndarray) -> np.ndarray:
        """(channels, whole pieces) to (1 + branches, channels, whole pieces)."""
        size, count, finite = self._size, len(samples), np.isfinite(samples)
        if self._held is None:
            self._held = np.zeros((count, len(self._matrix)))
            self._offsets = np.where(finite[:, :1], samples[:, :1], 0)
        held, waves = self._held, np.empty((self._outputs, *samples.shape))
        centred = samples - self._offsets
        for start in range(0, samples.shape[1], size):
            piece = np.s_[:, start : start + size]
            held[:, :size] = np.where(finite[piece], centred[piece], held[:, size - 1 : size])
            result = held @ self._matrix
            filtered = result[:, : self._outputs * size].reshape(count, -1, size)
            waves[..., start : start + size] = filtered.transpose(1, 0, 2)
            held[:, size:] = result[:, self._outputs * size :]
        return waves


def _respond(
    sections: np.ndarray, samples: np.ndarray, state: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's output and final state, with states as (rows, 2 × sections)."""
    before = state.reshape(len(state), -1, 2).transpose(1, 0, 2)
    wave, after = signal.sosfilt(sections, samples, zi=before)
    return wave, after.transpose(1, 0, 2).reshape(state.shape)
