"""The default: each frequency's harmonics, sought in the whitened signal."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from processing.ssvep.blocks import BLOCK, HIGH_HZ, Block, phasors
from processing.ssvep.method import Method, Preparation
from processing.ssvep.softmax import fit_softmax, probabilities
from processing.ssvep.trials import Trial
from processing.ssvep.whitening import Whitener

HARMONICS = 3


class Matched(Method):
    def preparation(self) -> Preparation:
        return Whitener(self._lines_hz[self._lines_hz < HIGH_HZ], self.arrays.get("background"))

    def adapted(self, blocks: Sequence[Block]) -> Self:
        whitener = Whitener(self._lines_hz[self._lines_hz < HIGH_HZ])
        for block in blocks:
            whitener(block)
        return self if whitener.background is None else self.knowing(background=whitener.background)

    def uncalibrated(self) -> Self:
        return self.knowing(
            weights=np.array([4.0, 3.0, 1.0]), biases=np.full(len(self.frequencies_hz), -4.0)
        )

    def fit(self, trials: Sequence[Trial]) -> Self:
        rows = [self._features(self.windows_of(trial, 2 * BLOCK)[0]) for trial in trials]
        return self.knowing(**fit_softmax(np.concatenate(rows), self.labels(trials, rows)))

    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        features = self._features(prepared)
        return probabilities(features, self.arrays["weights"], self.arrays["biases"])

    @property
    def _lines_hz(self) -> np.ndarray:
        return np.outer(self.frequencies_hz, np.arange(1, HARMONICS + 1))

    def _features(self, prepared: np.ndarray) -> np.ndarray:
        lines = np.tensordot(prepared, phasors(self._lines_hz, self.length), 1)
        power = np.square(prepared).mean(axis=(1, 2))[:, None, None] + 1e-12
        return np.log(np.square(abs(lines)).mean(axis=1) / power + 0.1)
