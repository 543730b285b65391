"""Finding a model's channels in a signal, and coping with those that are broken."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.recording import Recording, SignalInfo

FLAT_RATIO = 0.02
LOUD_RATIO = 8.0


def channel_rows(wanted: Sequence[str], info: SignalInfo) -> list[int]:
    """The signal's row for each wanted name, ignoring case where no name matches exactly."""
    rows = {info.channels[row].casefold(): row for row in info.eeg_rows}
    exact = {info.channels[row]: row for row in info.eeg_rows}
    missing = [name for name in wanted if name.casefold() not in rows]
    if missing:
        raise DataError(
            tr(
                "The model needs {missing}, but {signal} has {present}.\n"
                "Rename the channels, or calibrate again with this cap.",
                missing=", ".join(missing),
                signal=info.name or tr("the signal"),
                present=", ".join(info.eeg_channels) or tr("no EEG channel"),
            )
        )
    return [exact.get(name, rows[name.casefold()]) for name in wanted]


def shared_channels(recordings: Sequence[Recording]) -> list[str]:
    present = [{name.casefold() for name in own.info.eeg_channels} for own in recordings]
    names = [
        name
        for name in dict.fromkeys(recordings[0].info.eeg_channels)
        if all(name.casefold() in own for own in present)
    ]
    if not names:
        raise DataError(
            tr("The recordings share no EEG channel. Calibrate on recordings made with one cap.")
        )
    return names


def broken_channels(epochs_uv: np.ndarray) -> dict[int, str]:
    """Rows of filtered (epochs, channels, samples) that carry no EEG, each with the reason."""
    return broken_by_amplitude(epochs_uv.std(axis=2))


def broken_by_amplitude(amplitudes_uv: np.ndarray) -> dict[int, str]:
    """The same, from each epoch's standard deviations (epochs, channels)."""
    low_uv, usual_uv, high_uv = np.percentile(amplitudes_uv, (30, 50, 70), axis=0)
    alive = usual_uv > 1e-9 + 1e-7 * usual_uv.max()
    # The lower median, so that of two channels the quiet one is the yardstick.
    typical_uv = np.percentile(usual_uv[alive], 50, method="lower") if alive.any() else np.inf
    reasons = {}
    for row in range(amplitudes_uv.shape[1]):
        if low_uv[row] <= FLAT_RATIO * typical_uv:
            reasons[row] = tr("flat or missing")
        elif high_uv[row] > LOUD_RATIO * typical_uv:
            reasons[row] = tr(
                "{times:.0f} times larger than the others", times=high_uv[row] / typical_uv
            )
    return reasons


@dataclass(frozen=True, eq=False)
class ChannelRepair:
    """Replaces a channel that misbehaves in an epoch by what the other channels predict.

    `precision` (channels, channels) is the inverse of their usual covariance. A channel
    misbehaves when it is flat, or strays from its prediction `limit` times further than usual.
    """

    precision: np.ndarray
    amplitudes_uv: np.ndarray
    limit: float
    flat_ratio: float = FLAT_RATIO

    @classmethod
    def learn(cls, epochs_uv: np.ndarray, limit: float) -> "ChannelRepair":
        power = np.einsum("ect,ect->ec", epochs_uv, epochs_uv) / epochs_uv.shape[2]
        usual = np.median(power, axis=0)
        loudness = (power / usual).max(axis=1)
        calm = epochs_uv[loudness <= np.percentile(loudness, 90)]
        calm = calm[:: max(1, len(calm) // 500)].astype(float)
        covariance = np.tensordot(calm, calm, ((0, 2), (0, 2))) / (len(calm) * calm.shape[2])
        # The ridge keeps an average reference or a bridged pair from making it singular.
        return cls(np.linalg.inv(covariance + 0.01 * np.diag(usual)), np.sqrt(usual), limit)

    def __call__(self, epoch_uv: np.ndarray) -> np.ndarray:
        """(channels, samples) in and out."""
        flat = np.ptp(epoch_uv, axis=1) < self.flat_ratio * self.amplitudes_uv
        bad = np.zeros(len(epoch_uv), dtype=bool)
        precision = self.precision
        # When most channels stray, the fault is not an electrode's, and none can vouch for another.
        for _ in range(len(bad) // 2):
            misses = precision @ epoch_uv
            surprise = np.vecdot(misses, misses) / epoch_uv.shape[1]
            surprise /= np.where(bad, np.inf, precision.diagonal())
            surprise[flat & ~bad] = np.inf
            worst = surprise.argmax()
            if surprise[worst] <= self.limit**2:
                break
            bad[worst] = True
            column = precision[:, worst]
            precision = precision - np.outer(column, column / column[worst])
            precision[worst] = precision[:, worst] = 0
        if not bad.any():
            return epoch_uv
        repaired_uv = epoch_uv.copy()
        repaired_uv[bad] = -np.linalg.solve(
            self.precision[np.ix_(bad, bad)], self.precision[np.ix_(bad, ~bad)] @ epoch_uv[~bad]
        )
        return repaired_uv
