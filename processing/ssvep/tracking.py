"""The default's commands: slow evidence engages one, and the newest tenths of a second end it."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from processing.ssvep.blocks import BLOCK, STEP_S, phasors
from processing.ssvep.commands import Verdict

LOG_ODDS = (-4.0, 6.0)
EMPTY_LOG_ODDS = -2.0
"""The smoothed log odds at which a control's evidence is shown as none."""


@dataclass(frozen=True)
class Rule:
    """Thresholds in log odds; `smoothing` and `persistence` are shares, for each block.

    A command engages when its smoothed log odds pass `engage` and its doubt is below `calm`. It
    ends when they fall to `hold`, or when doubt reaches `release`.
    """

    smoothing: float = 0.4
    engage: float = 1.0
    hold: float = -1.0
    calm: float = 1.0
    release: float = 3.5
    persistence: float = 0.99


class ResponseTracker:
    """A Kalman filter on each response's amplitude and phase, which predicts the next block.

    `filters` (frequencies, harmonics, sources, channels) give sources in unit noise, whose
    `strengths` (frequencies, harmonics, sources) are their signal-to-noise ratios in a second.
    """

    def __init__(
        self, lines_hz: np.ndarray, filters: np.ndarray, strengths: np.ndarray, persistence: float
    ) -> None:
        self._phasors = phasors(lines_hz, BLOCK).transpose(1, 2, 0)[..., None]
        self._turn = persistence * np.exp(2j * np.pi * lines_hz * STEP_S)[..., None]
        self._filters = filters
        self._kept = persistence**2
        self._prior = self._variance = strengths * STEP_S
        self._mean = np.zeros(strengths.shape, complex)

    def __call__(self, white: np.ndarray) -> np.ndarray:
        """Each frequency's log likelihood ratio, for its response going on through this block."""
        seen = (self._filters @ (white @ self._phasors))[..., 0]
        expected = self._mean * self._turn
        variance = self._kept * self._variance + (1 - self._kept) * self._prior
        self._variance = variance / (1 + variance)
        self._mean = expected + self._variance * (seen - expected)
        ratios = abs(seen) ** 2 - abs(seen - expected) ** 2 / (1 + variance) - np.log1p(variance)
        return ratios.sum(axis=(1, 2))


class QuickRelease:
    """Doubt is Page's cumulative sum of the evidence that a response has stopped."""

    def __init__(self, tracker: ResponseTracker, rule: Rule, frequency_count: int) -> None:
        self._tracker, self._rule = tracker, rule
        self._belief = np.full(frequency_count, EMPTY_LOG_ODDS)
        self._doubt = np.zeros(frequency_count)
        self._on: int | None = None

    def __call__(self, window: np.ndarray, scores: np.ndarray) -> Verdict:
        rule = self._rule
        log_odds = _within(special.logit(scores[:-1]), *LOG_ODDS)
        self._belief += rule.smoothing * (log_odds - self._belief)
        self._doubt = _within(self._doubt - self._tracker(window[:, -BLOCK:]), 0, rule.release)
        best = int(self._belief.argmax())
        least, most = (rule.hold, rule.release) if best == self._on else (rule.engage, rule.calm)
        self._on = best if self._belief[best] > least and self._doubt[best] < most else None
        evidence = _within(
            (self._belief - EMPTY_LOG_ODDS) / (rule.engage - EMPTY_LOG_ODDS), 0, 0.95
        )
        evidence *= np.minimum((rule.release - self._doubt) / (rule.release - rule.calm), 1)
        if self._on is not None:
            evidence[self._on] = 1.0
        return self._on, evidence


def _within(values: np.ndarray, low: float, high: float) -> np.ndarray:
    """`numpy.clip` takes several times as long on so few values."""
    return np.minimum(np.maximum(values, low), high)
