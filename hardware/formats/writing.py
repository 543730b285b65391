"""Exports a recording, in the format that the new file's suffix names."""

import importlib
import os
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.bids import export_bids
from hardware.formats.staging import check_exportable, publish, staging, taken
from processing.recording import Recording

__all__ = ["EXPORTS", "export_bids", "export_warnings", "write_recording"]

EXPORTS = {".fif": "fif", ".edf": "edf_writing", ".vhdr": "brainvision", ".csv": "csv_writing"}
"""Each suffix's module in this package, which has `write(recording, path)`."""
_COARSE_STEP_UV = 0.5


def write_recording(recording: Recording, path: Path | str) -> Path:
    """Returns the file to open. A BrainVision suffix is put in lower case, as readers expect."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in EXPORTS:
        raise HardwareError(
            tr(
                "Evoke cannot tell a format from the name {path}. End it in one of: {suffixes}.",
                path=path,
                suffixes=", ".join(EXPORTS),
            )
        )
    if suffix == ".vhdr":
        path = path.with_suffix(suffix)
    check_exportable(recording)
    if os.path.lexists(path):
        raise taken(path)
    with staging(path, path.parent) as folder:
        main = folder / path.with_suffix(suffix).name
        importlib.import_module(f"hardware.formats.{EXPORTS[suffix]}").write(recording, main)
        companions = {each: path.with_name(each.name) for each in folder.iterdir() if each != main}
        publish({**companions, main: path})
    return path


def export_warnings(recording: Recording, path: Path | str) -> list[str]:
    """What the format of `path` cannot keep of this recording."""
    suffix, warnings = Path(path).suffix.lower(), []
    first_s, end_s = recording.times_s[0], recording.times_s[0] + recording.duration_s
    outside = sum(not first_s <= marker.time_s <= end_s for marker in recording.markers)
    if outside and suffix != ".csv":
        warnings.append(
            tr("{count} markers outside the signal were moved to its ends.", count=outside)
        )
    if suffix != ".edf":
        return warnings
    if not all(np.isfinite(row).all() for row in recording.samples_uv):
        warnings.append(
            tr("EDF cannot hold missing values, so each became its channel's median. FIF can.")
        )
    rows_uv = [recording.samples_uv[row] for row in recording.info.eeg_rows]
    spans_uv = [float(row.max()) - float(row.min()) for row in rows_uv]
    step_uv = max(filter(np.isfinite, spans_uv), default=0) / 2**16
    if step_uv > _COARSE_STEP_UV:
        warnings.append(
            tr(
                "EDF rounds this signal to steps of up to {step:.1f} µV. FIF does not.",
                step=step_uv,
            )
        )
    return warnings
