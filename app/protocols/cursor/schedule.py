"""The order of the targets, and the time that each ball takes."""

import math

import numpy as np

PREVIEW_S, RESULT_S, REST_S = 1.5, 1.0, 0.5


def trial_s(flight_s: float) -> float:
    return PREVIEW_S + flight_s + RESULT_S + REST_S


def shuffled_targets(count: int, targets: int, rng: np.random.Generator) -> tuple[int, ...]:
    """In blocks that hold each target twice: even wherever it is cut off, yet hard to foresee.

    The first is the bottom one. The offset starts at the power of rest, from which a person can
    go down but not up.
    """
    block = 2 * list(range(1, targets + 1))
    order = [
        int(own) for _ in range(math.ceil(count / len(block))) for own in rng.permutation(block)
    ]
    order.remove(targets)
    return (targets, *order)[:count]
