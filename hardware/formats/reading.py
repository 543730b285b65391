"""Opens a recording in any format that Evoke reads."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description
from hardware.formats.event_codes import translated
from hardware.formats.limits import MOST_STAMP_S
from hardware.formats.memory import check_room, too_large
from hardware.formats.options import NeedsOption, ReadOptions
from hardware.formats.units import corrections
from processing.markers import Marker
from processing.recording import Recording

__all__ = ["AS_STORED", "FORMATS", "NeedsOption", "ReadOptions", "describe", "read_recording"]

FORMATS = {
    ".xdf": "xdf",
    ".fif": "fif",
    ".fif.gz": "fif",
    ".edf": "edf",
    ".bdf": "edf",
    ".gdf": "gdf",
    ".vhdr": "brainvision",
    ".set": "eeglab",
    ".dat": "bci2000",
    ".csv": "text",
    ".tsv": "text",
    ".txt": "text",
}
"""Each suffix's module in this package, which has `scan(path, options) -> Contents`."""
AS_STORED = ReadOptions()


def read_recording(path: Path | str, options: ReadOptions = AS_STORED) -> Recording:
    path = Path(path)
    with _plain_errors(path):
        contents = _scan(path, options)
        found, factors = _checked(path, contents, options)
        check_room(path, found)
        try:
            samples_uv, times_s = contents.load()
        except MemoryError as error:
            raise too_large(path, found) from error
        for row in np.flatnonzero(factors != 1):
            samples_uv[row] *= factors[row]
    warnings = (*found.warnings, *contents.load_warnings)
    return Recording(found.info, samples_uv, times_s, found.markers, found.about, warnings)


def describe(path: Path | str, options: ReadOptions = AS_STORED) -> Description:
    """All that `read_recording` would give but the samples, which are not loaded."""
    path = Path(path)
    with _plain_errors(path):
        return _checked(path, _scan(path, options), options)[0]


def _scan(path: Path, options: ReadOptions) -> Contents:
    if path.is_dir():
        raise HardwareError(tr("{path} is a folder. Name a recording inside it.", path=path))
    if not path.is_file():
        raise HardwareError(tr("There is no file {path}. Check its name and folder.", path=path))
    if not path.stat().st_size:
        raise HardwareError(tr("{path} is empty. Choose another recording.", path=path))
    for suffix, module in FORMATS.items():
        if path.name.lower().endswith(suffix):
            return importlib.import_module(f"hardware.formats.{module}").scan(path, options)
    if path.suffix.lower() == ".model":
        raise HardwareError(
            tr("{path} is a model, not a recording. Give it with --model.", path=path)
        )
    raise HardwareError(
        tr(
            "{path} is not a kind of recording that Evoke reads. Choose one of: {suffixes}.",
            path=path,
            suffixes=", ".join(FORMATS),
        )
    )


def _checked(
    path: Path, contents: Contents, options: ReadOptions
) -> tuple[Description, np.ndarray]:
    """The description under the user's options, and the factor for each channel's values."""
    found = contents.description
    factors, unit_warnings = corrections(path, contents, options)
    timed = [_lasting(marker) for marker in found.markers if abs(marker.time_s) < MOST_STAMP_S]
    markers, marker_warnings = translated(timed, options.marker_names)
    warnings = [*found.warnings, *unit_warnings, *marker_warnings]
    if lost := len(found.markers) - len(timed):
        warnings.append(tr("{count} markers have damaged times, and were left out.", count=lost))
    if unused := options.marker_names.keys() - {marker.text for marker in found.markers}:
        warnings.append(
            tr(
                "{name} has no marker {unused} to rename. `evoke info` lists those it has.",
                name=path.name,
                unused=", ".join(sorted(unused)),
            )
        )
    if options.rate_hz and options.rate_hz != found.info.rate_hz:
        warnings.append(
            tr(
                "The file's own rate of {rate:g} Hz was kept: --rate is for text files.",
                rate=found.info.rate_hz,
            )
        )
    middle_s = found.start_s + found.duration_s / 2
    far = sum(abs(marker.time_s - middle_s) > found.duration_s / 2 + 60 for marker in timed)
    if far:
        warnings.append(
            tr(
                "{count} markers lie more than a minute outside the signal. "
                "They may have been stamped on another clock.",
                count=far,
            )
        )
    return replace(found, markers=markers, warnings=tuple(warnings)), factors


def _lasting(marker: Marker) -> Marker:
    return marker if 0 <= marker.duration_s < MOST_STAMP_S else replace(marker, duration_s=0.0)


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except PermissionError as error:
        raise HardwareError(
            tr("You may not read {path}. Ask its owner for access.", path=path)
        ) from error
    except MemoryError as error:
        raise HardwareError(
            tr("{path} does not fit in memory. Close other programs and try again.", path=path)
        ) from error
    except OSError as error:
        raise HardwareError(
            tr(
                "{path} could not be read ({reason}). Check the disk, or copy the file again.",
                path=path,
                reason=error.strerror or error,
            )
        ) from error
