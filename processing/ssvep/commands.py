"""Rules that turn a stream of class scores into a command."""

from typing import Protocol

import numpy as np

Verdict = tuple[int | None, np.ndarray]
"""The frequency that is commanded, if any, and how near each one is to it, from 0 to 1."""


class Commander(Protocol):
    def __call__(self, window: np.ndarray, scores: np.ndarray) -> Verdict:
        """Take the next window, and its scores with rest last."""


class Latch:
    """Engages the best frequency at one probability, and releases it below another."""

    def __init__(self, engage: float = 0.8, release: float = 0.6) -> None:
        self._engage, self._release = engage, release
        self._on: int | None = None

    def __call__(self, window: np.ndarray, scores: np.ndarray) -> Verdict:
        if self._on is None or scores[self._on] < self._release:
            best = int(scores[:-1].argmax())
            self._on = best if scores[best] >= self._engage else None
        evidence = np.minimum(scores[:-1] / self._engage, 1.0)
        if self._on is not None:
            evidence[self._on] = 1.0
        return self._on, evidence


def follow_label(window: np.ndarray, scores: np.ndarray) -> Verdict:
    """The command is the best class, unless that is rest."""
    best = int(scores.argmax())
    return (best if best < len(scores) - 1 else None), scores[:-1] / scores[best]
