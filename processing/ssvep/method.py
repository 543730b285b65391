"""What every way of decoding flicker provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.filters import CausalFilter
from processing.ssvep.blocks import BLOCK, RATE_HZ, Block, window_length, windows
from processing.ssvep.commands import Commander, Latch
from processing.ssvep.trials import Trial, class_names

Preparation = Callable[[Block], np.ndarray]
"""A causal filter that knows no labels: a block in, (..., channels, BLOCK) out."""


@dataclass(frozen=True, eq=False)
class Method(ABC):
    """A decoder for these frequencies. All that it has learned is in `arrays`."""

    frequencies_hz: tuple[float, ...]
    window_s: float
    arrays: dict[str, np.ndarray] = field(default_factory=dict)

    @abstractmethod
    def preparation(self) -> Preparation:
        """A new filter for one signal."""

    @abstractmethod
    def fit(self, trials: Sequence[Trial]) -> Self:
        """A copy that has learned from prepared trials."""

    @abstractmethod
    def scores(self, prepared: np.ndarray, flicker_s: np.ndarray) -> np.ndarray:
        """(windows, classes) from 0 to 1, for windows that start at these times of the flicker."""

    def uncalibrated(self, channel_count: int) -> Self:
        """A copy that works without trials."""
        raise DataError(
            tr("This method needs a calibration. Without one, use default, cca or fbcca.")
        )

    def adapted(self, blocks: Sequence[Block]) -> Self:
        """A copy that has learned what it can from the signal alone, without labels."""
        return self

    def commander(self) -> Commander:
        return Latch()

    @property
    def classes(self) -> list[str]:
        return class_names(self.frequencies_hz)

    @property
    def length(self) -> int:
        return window_length(self.window_s)

    def knowing(self, **arrays: np.ndarray) -> Self:
        return replace(self, arrays=self.arrays | arrays)

    def windows_of(self, trial: Trial, step: int = BLOCK) -> tuple[np.ndarray, np.ndarray]:
        """A trial's windows and their flicker times, as `scores` takes them."""
        cut = windows(trial.signal, self.length, step)
        return cut, trial.flicker_s + np.arange(len(cut)) * step / RATE_HZ

    def labels(self, trials: Sequence[Trial], rows: Sequence[np.ndarray]) -> np.ndarray:
        """The class number of every row, given the rows of each trial."""
        return np.repeat([self.classes.index(own.name) for own in trials], list(map(len, rows)))


class FilterBank:
    """Prepares a block as (bands, channels, BLOCK)."""

    def __init__(self, bands: Sequence[np.ndarray]) -> None:
        self._filters = [CausalFilter(sections) for sections in bands]

    def __call__(self, block: Block) -> np.ndarray:
        if block.fresh:
            for band in self._filters:
                band.reset()
        return np.stack([band(block.samples_uv) for band in self._filters])
