"""What the simulated source asks of each paradigm."""

from typing import Protocol

import numpy as np

from processing.markers import Marker


class Player(Protocol):
    """How the subject attends in one task. It ignores the others' markers."""

    def see(self, marker: Marker) -> None:
        """Take in what was shown. Markers come in order."""


class Behaviour(Player, Protocol):
    """One that also shows in the EEG."""

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        """Add to (channels, n) samples, in place. `times_s` (n,) go on from the last call."""
