"""The default: each frequency's harmonics, sought in the whitened signal by learned filters."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import cached_property
from typing import Self

import numpy as np

from processing.ssvep.blocks import BLOCK, HIGH_HZ, RATE_HZ, Block, phasors, windows
from processing.ssvep.commands import Commander
from processing.ssvep.method import Method, Preparation
from processing.ssvep.softmax import fit_softmax, probabilities
from processing.ssvep.tracking import QuickRelease, ResponseTracker, Rule
from processing.ssvep.trials import Trial
from processing.ssvep.validation import FOLDS, fold_numbers
from processing.ssvep.whitening import Whitener

HARMONICS = np.arange(1, 4)
SHIFTS = np.exp(-1j * np.outer(HARMONICS, np.linspace(0, 2 * np.pi, 24, endpoint=False)))
"""How each harmonic turns when the whole waveform is shifted through one period."""
SHRINKAGE = 0.5
USUAL_STRENGTHS = np.array([8.0, 4.0, 1.2])
"""Without calibration: each harmonic's signal-to-noise ratio in a second, over all channels."""
STANDS_OUT = 1.0
"""Without calibration, a frequency ties with rest this many standard deviations above noise."""


class Matched(Method):
    def preparation(self) -> Preparation:
        return Whitener(self._lines_hz[self._in_band], self.arrays.get("background"))

    def adapted(self, blocks: Sequence[Block]) -> Self:
        whitener = Whitener(self._lines_hz[self._in_band])
        for block in blocks:
            whitener.observe(block)
        return self if whitener.background is None else self.knowing(background=whitener.background)

    def uncalibrated(self, channel_count: int) -> Self:
        """Every direction counts alike, and only the filtered power is weighed."""
        usual = USUAL_STRENGTHS * self._in_band / channel_count
        strengths = np.repeat(usual[..., None], channel_count, axis=-1)
        gains = self._gains(strengths)
        noise = np.sqrt(gains.sum(axis=(1, 2)))
        spread = np.mean(np.sqrt(np.square(gains).sum(axis=(1, 2))) / (2 * noise))
        return self.knowing(
            filters=np.eye(channel_count) * self._in_band[..., None, None],
            strengths=strengths,
            waveforms=np.zeros(self._lines_hz.shape, complex),
            weights=np.array([0, 0, 0, 1 / spread, 0]),
            biases=-noise / spread - STANDS_OUT,
            rule=np.array(astuple(Rule())),
        )

    def fit(self, trials: Sequence[Trial]) -> Self:
        length = min(int(RATE_HZ), *(trial.signal.shape[1] for trial in trials))
        waves = phasors(self._lines_hz, length) * self._in_band
        seconds = [_lines(windows(trial.signal, length, 2 * BLOCK), waves) for trial in trials]
        moments = np.array([np.einsum("wfhc,wfhd->fhcd", z, z.conj()) / len(z) for z in seconds])
        names = np.array([trial.name for trial in trials])

        def learned(chosen: np.ndarray) -> dict[str, np.ndarray]:
            own = np.array([chosen & (names == name) for name in self.classes[:-1]])
            filters, strengths = _filters(moments, own, chosen & ~own)
            strengths *= RATE_HZ / length
            phases = [
                _phases(
                    np.concatenate([seconds[t][:, f] for t in np.flatnonzero(mask)]), filters[f]
                )
                for f, mask in enumerate(own)
            ]
            waveforms = np.sqrt(strengths[..., -1]) * np.array(phases)
            waveforms /= np.linalg.norm(waveforms, axis=1, keepdims=True) + 1e-12
            return {"filters": filters, "strengths": strengths, "waveforms": waveforms}

        # Filters flatter the trials that they came from, so the weights are fitted on others.
        folds = fold_numbers(trials, FOLDS)
        single = np.array([(names == name).sum() == 1 for name in names])
        without = {
            fold: self.knowing(**learned((folds != fold) | single)) for fold in np.unique(folds)
        }
        rows = [
            without[fold]._features(self.windows_of(trial, 2 * BLOCK)[0])
            for fold, trial in zip(folds, trials, strict=True)
        ]
        return self.knowing(
            **learned(np.ones(len(trials), dtype=bool)),
            **fit_softmax(np.concatenate(rows), self.labels(trials, rows)),
            rule=np.array(astuple(Rule())),
        )

    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        features = self._features(prepared)
        return probabilities(features, self.arrays["weights"], self.arrays["biases"])

    def commander(self) -> Commander:
        rule = Rule(*self.arrays["rule"].tolist())
        filters, strengths = self.arrays["filters"], self.arrays["strengths"]
        tracker = ResponseTracker(self._lines_hz, filters, strengths, rule.persistence)
        return QuickRelease(tracker, rule, len(self.frequencies_hz))

    @cached_property
    def _lines_hz(self) -> np.ndarray:
        return np.outer(self.frequencies_hz, HARMONICS)

    @cached_property
    def _in_band(self) -> np.ndarray:
        return self._lines_hz < HIGH_HZ

    @cached_property
    def _waves(self) -> np.ndarray:
        return phasors(self._lines_hz, self.length) * self._in_band

    @cached_property
    def _source_gains(self) -> np.ndarray:
        return self._gains(self.arrays["strengths"])

    def _gains(self, strengths: np.ndarray) -> np.ndarray:
        """The weights that make the sources' powers a Gaussian log likelihood ratio."""
        return strengths * self.window_s / (1 + strengths * self.window_s)

    def _features(self, prepared: np.ndarray) -> np.ndarray:
        """Each harmonic's log power, the filtered amplitude, and the match to the waveform."""
        lines = _lines(prepared, self._waves)
        sources = (self.arrays["filters"] @ lines[..., None])[..., 0]
        filtered = (abs(sources) ** 2 * self._source_gains).sum(axis=(2, 3))
        match = ((sources[..., -1] * self.arrays["waveforms"].conj()) @ SHIFTS).real.max(axis=-1)
        powers = np.log((abs(lines) ** 2).sum(axis=-1) / lines.shape[-1] + 0.05)
        return np.concatenate([powers, np.sqrt(filtered)[..., None], match[..., None]], axis=-1)


def _lines(white: np.ndarray, waves: np.ndarray) -> np.ndarray:
    """Fourier coefficients (windows, frequencies, harmonics, channels), over a window's level."""
    levels = np.sqrt(np.square(white).sum(axis=(1, 2), keepdims=True) / white[0].size) + 1e-9
    lines = (white / levels @ waves.reshape(len(waves), -1).view(float)).view(complex)
    return lines.mT.reshape(len(white), *waves.shape[1:], -1)


def _filters(
    moments: np.ndarray, own: np.ndarray, others: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Complex filters, the best last, and the power that each gains in a frequency's own trials.

    `own` and `others` are (frequencies, trials) masks.
    """
    signal, noise = (
        np.einsum("ft,tfhcd->fhcd", mask / mask.sum(axis=1, keepdims=True), moments)
        for mask in (own, others)
    )
    size = noise.shape[-1]
    sphere = np.eye(size) * (np.einsum("fhcc->fh", noise).real[..., None, None] / size + 1e-6)
    whitening = np.linalg.inv(np.linalg.cholesky(noise + SHRINKAGE * (sphere - noise)))
    strengths, directions = np.linalg.eigh(whitening @ (signal - noise) @ whitening.conj().mT)
    return directions.conj().mT @ whitening, np.maximum(strengths, 0)


def _phases(lines: np.ndarray, filters: np.ndarray) -> np.ndarray:
    """Each harmonic's usual phase against the fundamental, in its best source."""
    sources = np.einsum("hc,whc->wh", filters[:, -1], lines)
    aligned = sources * np.exp(-1j * np.outer(np.angle(sources[:, 0]), HARMONICS))
    return np.exp(1j * np.angle(aligned.mean(axis=0)))
