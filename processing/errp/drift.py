"""Can an SVM follow three drifting Gaussian classes with only an error detector to teach it?

After Artusi, Niazi, Lucas and Farina (2011), who give no means or speeds: those are chosen here.
"""

from dataclasses import dataclass

import numpy as np
from scipy.stats import t as student

from processing.errp.sliding_window import STRATEGIES, SlidingSvm

DRIFTS = ("together", "apart")
CURVES = ("svm", "svm_detector", "bayes", "bayes_detector")
CLASSES = 3


@dataclass(frozen=True)
class DriftSettings:
    """Lengths are in standard deviations. The means are the corners of an equilateral triangle."""

    steps: int = 160
    first_examples: int = 10
    window: int = 40
    test_points: int = 1000
    passed_share: float = 0.88
    caught_share: float = 0.56
    first_radius: float = 1.37
    together_radius: float = 0.9
    apart_radius: float = 2.2
    apart_shift: float = 2.4

    def means(self, drift: str, step: int) -> np.ndarray:
        """Classes × 2, moving at a steady speed from the first step to the last."""
        radius, shift = {
            "together": (self.together_radius, 0.0),
            "apart": (self.apart_radius, self.apart_shift),
        }[drift]
        share = step / self.steps
        angles = np.pi / 2 + 2 * np.pi * np.arange(CLASSES) / CLASSES
        corners = np.column_stack([np.cos(angles), np.sin(angles)])
        radius = self.first_radius + share * (radius - self.first_radius)
        return radius * corners + [share * shift, 0.0]

    def passes(self, right: np.ndarray, luck: np.ndarray) -> np.ndarray:
        """Which results the detector lets through, given a uniform draw for each."""
        return luck < np.where(right, self.passed_share, 1 - self.caught_share)


def simulate_seed(seed: int, settings: DriftSettings) -> np.ndarray:
    """Error rates: drifts × strategies × curves × (steps + 1).

    With the detector, the error is the share of wrong results among those that it lets through.
    """
    generators = np.random.default_rng(seed).spawn(len(DRIFTS))
    return np.array([_follow(*pair, settings) for pair in zip(DRIFTS, generators, strict=True)])


def _follow(drift: str, random: np.random.Generator, settings: DriftSettings) -> np.ndarray:
    """Every classifier meets the same points, so that their differences are paired."""
    labels = random.permutation(np.arange(settings.first_examples) % CLASSES)
    examples = settings.means(drift, 0)[labels] + random.normal(size=(len(labels), 2))
    learners = {
        (row, detected): SlidingSvm(window=settings.window, strategy=name).fit(examples, labels)
        for row, name in enumerate(STRATEGIES)
        for detected in (0, 1)
    }
    errors = np.empty((len(STRATEGIES), len(CURVES), settings.steps + 1))
    for step in range(settings.steps + 1):
        means = settings.means(drift, step)
        # The first point is the next one to learn from. Only the others are scored.
        truth = random.integers(CLASSES, size=settings.test_points + 1)
        points = means[truth] + random.normal(size=(len(truth), 2))
        luck = random.random(len(truth))
        # With equal priors and covariances, the Bayes classifier takes the nearest mean.
        right = (points @ means.T - (means**2).sum(1) / 2).argmax(1) == truth
        errors[:, 2, step] = 1 - right[1:].mean()
        errors[:, 3, step] = 1 - right[1:][settings.passes(right, luck)[1:]].mean()
        for (row, detected), svm in learners.items():
            # As `predict`, whose checks of its input would double the simulation's time.
            guesses = (points @ svm.coef_.T + svm.intercept_).argmax(1)
            right = guesses == truth
            passed = settings.passes(right, luck) if detected else np.ones_like(right)
            errors[row, detected, step] = 1 - right[1:][passed[1:]].mean()
            if passed[0]:
                svm.learn(points[0], guesses[0])
    return errors


def mean_and_margin(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean over the first axis, which is seeds, and the half-width of its 95% interval."""
    count = len(values)
    return values.mean(0), student.ppf(0.975, count - 1) * values.std(0, ddof=1) / np.sqrt(count)
