"""A few seconds of continuous signal with its flashes, for the figures that stack traces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from app.report.sections import GREY, INK, ORANGE
from assets.translations import tr
from processing.analysis.epochs import Epochs, stretches, without_delay
from processing.analysis.events import FLASHES, TARGET, events_of
from processing.errors import DataError
from processing.recording import Recording

LENGTH_S = 10.0
LEAD_S = 0.5


@dataclass(frozen=True, eq=False)
class Excerpt:
    """`raw_uv` and `filtered_uv` are (channels, n). Times count from the recording's start.

    `others` (epochs,) masks the epochs of the other letters, on which a filter may be learned.
    """

    times_s: np.ndarray
    raw_uv: np.ndarray
    filtered_uv: np.ndarray
    flashes_s: np.ndarray
    targets_s: np.ndarray
    others: np.ndarray

    @classmethod
    def of_last_letter(
        cls, recordings: Sequence[Recording], epochs: Epochs, band_hz: tuple[float, float]
    ) -> "Excerpt":
        targets = epochs.labels == TARGET
        own = epochs.trials == epochs.trials[targets][-1]
        if len(set(targets[~own])) < 2:
            raise DataError(
                tr("Cross-validation needs two cued letters or more. Add another recording.")
            )
        recording = recordings[epochs.origins[own][0]]
        onsets_s = np.array([event.onset_s for event in epochs.events])
        first_s, zero_s = onsets_s[own & targets][0], recording.times_s[0]
        raw_uv, times_s = next(
            part for part in stretches(recording, epochs.channels) if part[1][-1] > first_s
        )
        end_s = min(first_s - LEAD_S + LENGTH_S, onsets_s[own][-1] + epochs.times_s[-1])
        shown = (times_s >= first_s - LEAD_S) & (times_s < end_s)
        flashes = [
            event
            for event in events_of(recording.markers, FLASHES)
            if times_s[shown][0] <= event.onset_s <= times_s[shown][-1]
        ]
        return cls(
            times_s[shown] - zero_s,
            raw_uv[:, shown],
            without_delay(raw_uv, band_hz, recording.info.rate_hz)[:, shown],
            np.array([event.onset_s for event in flashes]) - zero_s,
            np.array([event.onset_s for event in flashes if event.label == TARGET]) - zero_s,
            ~own,
        )

    def draw(self, axes: Axes, name: str, values: np.ndarray) -> None:
        """One trace (n,), with a line at each target flash."""
        for at_s in self.targets_s:
            axes.axvline(at_s, color=ORANGE, lw=0.8, ls="--")
        axes.axhline(0, color=GREY, lw=0.4)
        axes.plot(self.times_s, values, color=INK, lw=0.8)
        axes.set_xlim(self.times_s[0], self.times_s[-1])
        axes.set_ylabel(name, rotation=0, ha="right", va="center")

    def pulses(self, onsets_s: np.ndarray) -> np.ndarray:
        """(n,): 1 at the sample of each onset, else 0."""
        places = np.abs(self.times_s - onsets_s[:, None]).argmin(axis=1)
        return np.isin(np.arange(len(self.times_s)), places).astype(int)
