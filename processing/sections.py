"""Runs second-order sections over a short piece of signal, at the least cost for each call.

On a live packet, `scipy.signal.sosfilt` spends ten times longer checking and turning its arguments
than filtering. Its compiled loop is private, so it is used only if it gives `sosfilt`'s own answer.
"""

import importlib
from collections.abc import Callable

import numpy as np
from scipy import signal

InPlace = Callable[[np.ndarray, np.ndarray, np.ndarray], None]
"""Takes sections, (channels, n) samples and a (channels, sections, 2) state, all C-ordered doubles.

It overwrites the last two.
"""


def by_sosfilt(sections: np.ndarray, samples: np.ndarray, state: np.ndarray) -> None:
    by_section = state.swapaxes(0, 1)
    samples[:], by_section[:] = signal.sosfilt(sections, samples, zi=by_section)


def quickest() -> InPlace:
    def outcome(run: InPlace) -> list[float]:
        samples, state = np.arange(15.0).reshape(3, 5), np.arange(12.0).reshape(3, 2, 2)
        run(np.array([[1, 2, 1, 1, -0.5, 0.25], [1, 0, -1, 1, 0.5, 0.25]]), samples, state)
        return [*samples.flat, *state.flat]

    try:
        loop: InPlace = importlib.import_module("scipy.signal._sosfilt")._sosfilt
        return loop if outcome(loop) == outcome(by_sosfilt) else by_sosfilt
    except (AttributeError, ImportError, TypeError, ValueError):
        return by_sosfilt


filter_in_place = quickest()
