"""What the simulated source asks of each paradigm."""

from typing import Protocol

import numpy as np

from processing.markers import Marker


class Behaviour(Protocol):
    """How the subject attends and responds in one paradigm. It ignores the others' markers."""

    def see(self, marker: Marker) -> None:
        """Take in what was shown. Markers come in order."""

    def add_response(self, samples_uv: np.ndarray, times_s: np.ndarray) -> None:
        """Add to (channels, n) samples, in place. `times_s` (n,) go on from the last call."""
