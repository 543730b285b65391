"""The order and timing of the cues."""

from collections.abc import Sequence

import numpy as np

from stimuli.imagery.commands import Cue

WAIT_S = (1.5, 2.5)
"""The cross lasts between these: the rhythm recovers, and the cue cannot be timed."""


def shuffled_cues(
    classes: Sequence[str], count: int, duration_s: float, rng: np.random.Generator
) -> tuple[Cue, ...]:
    """In blocks with each class twice: nearly even wherever it is cut off, yet hard to foresee.

    In the whole, the classes' counts differ by one at most.
    """
    labels: list[str] = []
    while len(labels) < count:
        block = (2 * rng.permutation(classes).tolist())[: count - len(labels)]
        labels += rng.permutation(block).tolist()
    return tuple(Cue(label, float(rng.uniform(*WAIT_S)), duration_s) for label in labels)
