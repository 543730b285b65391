"""Says during a speller's calibration whether its letters are already enough."""

import math

import numpy as np

from processing.decoding import Readiness
from processing.errors import DataError
from processing.markers import Marker
from processing.p300.calibration import train
from processing.p300.following import FlashFollower
from processing.p300.methods import method_named
from processing.p300.trials import Trial
from processing.p300.turns import Turn
from processing.recording import SignalInfo

FIRST_LETTERS = 3
LATEST_LETTERS = 6
GOOD_ACCURACY = 0.9
GOOD_AUC = 0.75
"""The held-out AUC, less two standard errors, must reach this."""
SIGNIFICANCE = 0.001
"""Stricter than calibration's, since the test is repeated after every letter."""


class CalibrationMonitor(FlashFollower):
    """Gives a `Readiness` after each cued letter from the third on.

    Unlike other decoders it must be fed the cues. To stay quick it judges the latest letters
    only, which understates a long calibration.
    """

    def __init__(self, info: SignalInfo, method: str = "default") -> None:
        self._method = method
        self._rate_hz = info.rate_hz
        self._letters: list[tuple[Trial, np.ndarray]] = []
        self._count = 0
        super().__init__(method_named(method).epoching(info.rate_hz), info.eeg_channels, info)

    def _flash(self, flash: Marker, epoch_uv: np.ndarray | None, turn: Turn | None) -> list[object]:
        if turn:
            turn.keep(flash, epoch_uv, None)
        return []

    def _close(self, turn: Turn, time_s: float) -> list[object]:
        flashes = turn.flashes()
        if turn.cue is None or flashes is None or turn.aborted_s < math.inf:
            return []
        trial = Trial.of_letter(turn.cue, flashes.times_s, flashes.groups)
        if not 0 < trial.labels.sum() < len(trial.labels):
            return []
        self._letters = [*self._letters, (trial, flashes.epochs_uv)][-LATEST_LETTERS:]
        self._count += 1
        return [self._assess()] if self._count >= FIRST_LETTERS else []

    def _settle(self, turn: Turn) -> list[object]:
        return []

    def _assess(self) -> Readiness:
        trials, epochs_uv = zip(*self._letters, strict=True)
        try:
            model = train(
                trials, np.concatenate(epochs_uv), self._channels, self._rate_hz, self._method
            )
        except DataError:
            return Readiness(self._count, 0.0, enough=False)
        auc, accuracy = model.scores["auc"], model.scores["expected_accuracy"]
        # The largest standard error that an AUC can have (Birnbaum and Klose 1957).
        error = math.sqrt(auc * (1 - auc) / sum(int(trial.labels.sum()) for trial in trials))
        enough = (
            model.scores["p_value"] < SIGNIFICANCE
            and accuracy >= GOOD_ACCURACY
            and auc - 2 * error >= GOOD_AUC
        )
        return Readiness(self._count, accuracy, bool(enough))
