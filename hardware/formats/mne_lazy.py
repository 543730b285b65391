"""A `Raw` of MNE's whose values are fetched when they are asked for, and never all held."""

from collections.abc import Callable
from typing import Any

import numpy as np
from mne import Info
from mne.io import BaseRaw

from hardware.formats.mne_raw import QUIET


class LazyRaw(BaseRaw):
    """`read(start, stop)` gives values (channels, n). The channels of `info` have no gains."""

    def __init__(self, info: Info, samples: int, read: Callable[[int, int], np.ndarray]) -> None:
        super().__init__(info, last_samps=[samples - 1], raw_extras=[{"read": read}], verbose=QUIET)

    def _read_segment_file(
        self, data: np.ndarray, rows: Any, file: int, start: int, stop: int, *gains: Any
    ) -> None:
        data[:] = self._raw_extras[file]["read"](start, stop)[rows]
