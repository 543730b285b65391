"""Opens a recording in any format that Evoke reads."""

import importlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from assets.translations import tr
from hardware.channels import amplitude_warnings
from hardware.errors import HardwareError
from hardware.formats.contents import Contents, Description
from processing.markers import in_time_order, renamed
from processing.recording import Recording

FORMATS = {".xdf": "xdf", ".fif": "fif", ".fif.gz": "fif", ".edf": "edf"}
"""Each suffix's module in this package, which has `scan(path) -> Contents`."""


@dataclass(frozen=True)
class ReadOptions:
    """`marker_names` maps foreign markers to Evoke's. `scale` corrects a wrongly declared unit."""

    marker_names: Mapping[str, str] = field(default_factory=dict)
    scale: float = 1.0


AS_STORED = ReadOptions()


def read_recording(path: Path | str, options: ReadOptions = AS_STORED) -> Recording:
    path = Path(path)
    with _plain_errors(path):
        contents = _scan(path)
        samples_uv, times_s = contents.load()
    found = _checked(contents, options)
    if options.scale != 1:
        for row in found.info.eeg_rows:
            samples_uv[row] *= options.scale
    return Recording(found.info, samples_uv, times_s, found.markers, found.about, found.warnings)


def describe(path: Path | str, options: ReadOptions = AS_STORED) -> Description:
    """All that `read_recording` would give but the samples, which are not loaded."""
    path = Path(path)
    with _plain_errors(path):
        return _checked(_scan(path), options)


def _scan(path: Path) -> Contents:
    if path.is_dir():
        raise HardwareError(tr("{path} is a folder. Name a recording inside it.", path=path))
    if not path.is_file():
        raise HardwareError(tr("There is no file {path}. Check its name and folder.", path=path))
    if not path.stat().st_size:
        raise HardwareError(tr("{path} is empty. Choose another recording.", path=path))
    for suffix, module in FORMATS.items():
        if path.name.lower().endswith(suffix):
            return importlib.import_module(f"hardware.formats.{module}").scan(path)
    raise HardwareError(
        tr(
            "{path} is not a kind of recording that Evoke reads. Choose one of: {suffixes}.",
            path=path,
            suffixes=", ".join(FORMATS),
        )
    )


def _checked(contents: Contents, options: ReadOptions) -> Description:
    found = contents.description
    warnings = [
        *found.warnings,
        *amplitude_warnings(contents.excerpt_uv[found.info.eeg_rows] * options.scale),
    ]
    middle_s = found.start_s + found.duration_s / 2
    far = sum(abs(marker.time_s - middle_s) > found.duration_s / 2 + 60 for marker in found.markers)
    if far:
        warnings.append(
            tr(
                "{count} markers lie more than a minute outside the signal. "
                "They may have been stamped on another clock.",
                count=far,
            )
        )
    markers = in_time_order(renamed(found.markers, options.marker_names))
    return replace(found, markers=markers, warnings=tuple(warnings))


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except HardwareError:
        raise
    except PermissionError as error:
        raise HardwareError(
            tr("You may not read {path}. Ask its owner for access.", path=path)
        ) from error
    except MemoryError as error:
        raise HardwareError(
            tr("{path} does not fit in memory. Close other programs and try again.", path=path)
        ) from error
    except Exception as error:
        # MNE meets a foreign file with any exception at all, a bare `Exception` among them.
        raise HardwareError(
            tr(
                "{path} is damaged, or is not the {format} file that its name says. "
                "Check the name, or copy the file again.",
                path=path,
                format=path.suffix[1:].upper(),
            )
        ) from error
