"""Finds the electrode and the part of the mu band that a person modulates best."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from assets.translations import tr
from processing.channels import shared_channels
from processing.cursor.montage import hand_electrodes, laplacian, on_grid
from processing.cursor.spectra import FREQUENCIES_HZ, FlightEpoch, flight_epochs, left_out
from processing.cursor.stored import FIXED, MU_BAND_HZ, PARADIGM, SCREENED
from processing.errors import DataError
from processing.metrics import auc
from processing.model_file import Model
from processing.provenance import training_excerpts
from processing.recording import Recording

BANDS_HZ = (MU_BAND_HZ, (7.0, 10.0), (8.0, 11.0), (9.0, 12.0), (10.0, 13.0), (11.0, 14.0))
LEAST_TRIALS = 6
"""Toward each of the upper and the lower half of the screen."""
_FOLDS, _SHUFFLES, _SIGNIFICANCE = 5, 2000, 0.01


def screen(recordings: Sequence[Recording], method: str = SCREENED) -> Model:
    """`fixed` makes no choice, and scores what is played without calibration.

    So does a screening that finds nothing, since its best would be luck.
    """
    shared = shared_channels(recordings)
    hand_electrodes(shared)
    epochs = _epochs(recordings, on_grid(shared))
    upward = np.array([own.flight.goal > 0 for own in epochs])
    broken = left_out(epochs)
    working = [name for name in shared if name not in broken]
    fixed = method == FIXED
    centres = hand_electrodes(working)[: 1 if fixed else None]
    laplacians = [laplacian(name, shared if fixed else working) for name in centres]
    bands_hz = BANDS_HZ[: 1 if fixed else None]
    spectra = np.array(
        [[own.spectrum([n for n in one if n in working]) for one in laplacians] for own in epochs]
    )
    inside = np.array([np.clip(FREQUENCIES_HZ, *own) == FREQUENCIES_HZ for own in bands_hz])
    log_powers = np.log(spectra @ inside.T).reshape(len(epochs), -1)
    found = _p_value(log_powers, upward) < _SIGNIFICANCE
    centre, band = divmod(_best(log_powers, upward) if found else 0, len(bands_hz))
    scores = {
        "auc": auc(upward, _held_out(log_powers, upward)),
        "better_than_chance": found,
        "trials": len(epochs),
        "left_out": broken,
        "electrodes": centres,
        "bands_hz": [list(own) for own in bands_hz],
    }
    arrays = {
        "correlations": _correlations(log_powers, upward).reshape(len(centres), -1),
        "spectra": np.array([spectra[own, centre].mean(axis=0) for own in (upward, ~upward)]),
        "training_excerpts": training_excerpts(recordings, centres[centre]),
    }
    settings, rate_hz = {"band_hz": list(bands_hz[band])}, recordings[0].info.rate_hz
    warnings = tuple(
        tr("{channel} was left out: {reason}.", channel=name, reason=reason)
        for name, reason in broken.items()
    )
    return Model(PARADIGM, method, laplacians[centre], rate_hz, settings, scores, arrays, warnings)


def _epochs(recordings: Sequence[Recording], channels: Sequence[str]) -> list[FlightEpoch]:
    """A middle target asks for neither more nor less power. A flight given twice counts once."""
    every = [own for recording in recordings for own in flight_epochs(recording, channels)]
    distinct = {(own.flight.launch, own.samples_uv[0].tobytes()): own for own in every}
    epochs = [own for own in distinct.values() if own.flight.goal]
    up = sum(own.flight.goal > 0 for own in epochs)
    if min(up, len(epochs) - up) < LEAST_TRIALS:
        raise DataError(
            tr(
                "Screening needs {least} whole trials toward the top and {least} toward the "
                "bottom, but there are {up} and {down}. Record more.",
                least=LEAST_TRIALS,
                up=up,
                down=len(epochs) - up,
            )
        )
    return epochs


def _correlations(log_powers: np.ndarray, upward: np.ndarray) -> np.ndarray:
    """(…, candidates) from (trials, candidates) and (…, trials). Ranks resist artefacts."""
    ranks = stats.rankdata(log_powers, axis=0)
    ranks -= ranks.mean(axis=0)
    ranks /= np.maximum(np.linalg.norm(ranks, axis=0), 1e-9)
    return stats.zscore(upward.astype(float), axis=-1) @ ranks / np.sqrt(len(ranks))


def _best(log_powers: np.ndarray, upward: np.ndarray) -> int:
    """Ranks tie once the trials separate fully; then the widest separation wins."""
    apart = log_powers[upward].mean(axis=0) - log_powers[~upward].mean(axis=0)
    widths = apart / np.maximum(log_powers.std(axis=0), 1e-9)
    return int(np.lexsort((widths, _correlations(log_powers, upward).round(6)))[-1])


def _p_value(log_powers: np.ndarray, upward: np.ndarray) -> float:
    """How often the best of all candidates is as good with the targets shuffled."""
    shuffled = np.random.default_rng(0).permuted(np.tile(upward, (_SHUFFLES, 1)), axis=1)
    by_luck = _correlations(log_powers, shuffled).max(axis=1)
    return float(np.mean(by_luck >= _correlations(log_powers, upward).max() - 1e-9))


def _held_out(log_powers: np.ndarray, upward: np.ndarray) -> np.ndarray:
    """Each trial's standardised power, for a candidate that was chosen without it."""
    folds, scores = np.zeros(len(upward), int), np.zeros(len(upward))
    for side in (upward, ~upward):
        folds[side] = np.arange(side.sum()) * _FOLDS // side.sum()
    for fold in range(_FOLDS):
        known = folds != fold
        chosen = log_powers[:, _best(log_powers[known], upward[known])]
        scores[~known] = (chosen[~known] - chosen[known].mean()) / (chosen[known].std() or 1.0)
    return scores
