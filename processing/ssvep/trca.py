"""Ensemble task-related component analysis (Nakanishi et al. 2018), on continuous flicker.

Trials start at any phase of the flicker. So each is reduced to its harmonics on the flicker's own
clock, where they line up, and the template is drawn afresh for each window's phase.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from scipy import linalg

from assets.translations import tr
from processing.errors import DataError
from processing.spatial import shrunk
from processing.ssvep.blocks import BLOCK, HIGH_HZ, phasors
from processing.ssvep.cca import band_weights, sub_bands
from processing.ssvep.method import FilterBank, Method, Preparation
from processing.ssvep.softmax import fit_softmax, probabilities
from processing.ssvep.trials import Trial

HARMONICS = 5


class Trca(Method):
    def preparation(self) -> Preparation:
        return FilterBank(sub_bands(self.frequencies_hz))

    def fit(self, trials: Sequence[Trial]) -> Self:
        if not np.isfinite([trial.flicker_s for trial in trials]).all():
            raise phase_unknown()
        filters, templates = [], []
        for name, harmonics_hz in zip(self.classes, self._harmonics_hz, strict=False):
            own = [trial for trial in trials if trial.name == name]
            # (trials, bands, channels, harmonics)
            amplitudes = np.array([_amplitudes(trial, harmonics_hz) for trial in own])
            total = amplitudes.sum(axis=0)
            between = total @ total.conj().mT
            if len(own) > 1:
                between -= (amplitudes @ amplitudes.conj().mT).sum(axis=0)
            within = np.mean([t.signal @ t.signal.mT / t.signal.shape[-1] for t in own], axis=0)
            pairs = zip(between.real, within, strict=True)
            filters.append([linalg.eigh(s, shrunk(q, 1e-6))[1][:, -1] for s, q in pairs])
            templates.append(total / len(own))
        ensemble = np.stack(filters, axis=1)
        fitted = self.knowing(filters=ensemble, templates=ensemble @ np.array(templates))
        rows = [fitted._features(*self.windows_of(trial, 3 * BLOCK)) for trial in trials]
        return fitted.knowing(**fit_softmax(np.concatenate(rows), self.labels(trials, rows)))

    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        features = self._features(prepared, np.nan_to_num(flicker_s))
        scores = probabilities(features, self.arrays["weights"], self.arrays["biases"])
        scores[np.isnan(flicker_s)] = np.eye(len(self.classes))[-1]
        return scores

    @property
    def _harmonics_hz(self) -> np.ndarray:
        return np.outer(self.frequencies_hz, np.arange(1, HARMONICS + 1))

    def _features(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        sources = self.arrays["filters"] @ prepared
        waves = phasors(self._harmonics_hz, self.length).conj().transpose(1, 2, 0)
        turns = np.exp(2j * np.pi * np.multiply.outer(flicker_s, self._harmonics_hz))
        # (windows, frequencies, bands, sources, samples)
        drawn = ((self.arrays["templates"] * turns[:, :, None, None]) @ waves[:, None]).real
        products = np.einsum("wbst,wfbst->wfb", sources, drawn)
        powers = np.square(drawn).sum(axis=(3, 4)) * np.square(sources).sum(axis=(2, 3))[:, None]
        correlations = products / np.sqrt(powers + 1e-30)
        return (correlations @ band_weights(correlations.shape[-1]))[..., None]


def phase_unknown() -> DataError:
    return DataError(
        tr(
            "The method trca needs the flicker's phase, and this recording has no flicker/time "
            "markers. Choose another method, or record with Evoke's own flicker."
        )
    )


def _amplitudes(trial: Trial, harmonics_hz: np.ndarray) -> np.ndarray:
    length = trial.signal.shape[-1]
    turned = phasors(harmonics_hz, length) * np.exp(-2j * np.pi * harmonics_hz * trial.flicker_s)
    return trial.signal @ turned * (harmonics_hz < HIGH_HZ) / np.sqrt(length)
