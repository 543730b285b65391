"""Reads EEGLAB's continuous `.set`, with its samples inside or in a `.fdt` beside it."""

from pathlib import Path

import numpy as np
from mne.io import read_raw_eeglab

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.contents import Contents
from hardware.formats.mne_raw import QUIET, contents_of, missing_companion, timed_markers
from hardware.formats.options import ReadOptions


def scan(path: Path, options: ReadOptions) -> Contents:
    try:
        raw = read_raw_eeglab(path, verbose=QUIET)
    except FileNotFoundError as error:
        raise missing_companion(path, ".fdt") from error
    except (TypeError, NotImplementedError, ImportError) as error:
        raise HardwareError(
            tr(
                "{path} is not one continuous EEGLAB data set in MATLAB's version 7 format. "
                "Save it so from EEGLAB, before it is cut into epochs.",
                path=path,
            )
        ) from error
    count = len(raw.ch_names)
    return contents_of(
        path,
        raw,
        ["uV"] * count,
        samples=int(raw.n_times),
        to_units=np.array([1 / channel["cal"] for channel in raw.info["chs"]]),
        notes=timed_markers(raw),
    )
