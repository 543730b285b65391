"""A calibrated model, and its file: a zip of JSON and arrays that never holds code."""

import io
import json
import math
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from processing.atomic import replacing
from processing.errors import DataError

FORMAT = "evoke-model"
VERSION = 1
MAX_BYTES = 128 * 2**20
_HEADER = "model.json"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ArithmeticError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


@dataclass(frozen=True, eq=False)
class Model:
    """All that decoding needs. `settings` and the cross-validated `scores` are JSON data."""

    paradigm: str
    method: str
    channels: tuple[str, ...]
    rate_hz: float
    settings: dict[str, Any] = field(default_factory=dict)
    scores: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def save_model(model: Model, path: Path | str) -> None:
    """Write the whole file or nothing, readable by its owner alone."""
    path = Path(path)
    content = _packed(model)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)
    except OSError as error:
        raise DataError(
            tr(
                "The model could not be written to {path}: {reason}. Choose another place.",
                path=path,
                reason=error.strerror or error,
            )
        ) from error


def load_model(path: Path | str) -> Model:
    path = Path(path)
    content = _content(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _unpacked(archive, path)
    except DataError:
        raise
    except _DAMAGE as error:
        raise DataError(
            tr("{path} is cut short or damaged. Restore a copy, or calibrate again.", path=path)
        ) from error


def _packed(model: Model) -> bytes:
    header = {
        "format": FORMAT,
        "version": VERSION,
        "paradigm": model.paradigm,
        "method": model.method,
        "channels": model.channels,
        "rate_hz": model.rate_hz,
        "settings": model.settings,
        "scores": model.scores,
        "warnings": model.warnings,
        "arrays": list(model.arrays),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(header, allow_nan=False, indent=1))
        for name, array in model.arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.lib.format.write_array(member, np.asarray(array), (1, 0), allow_pickle=False)
    return content.getvalue()


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise DataError(
                tr("There is no model file at {path}. Check the name, or calibrate.", path=path)
            )
        with path.open("rb") as file:
            signature = file.read(2)
            if not signature:
                raise DataError(tr("{path} is empty. Calibrate again.", path=path))
            if signature != b"PK":
                raise _foreign(path)
            if path.stat().st_size > MAX_BYTES:
                raise _oversized(path)
            return signature + file.read()
    except OSError as error:
        raise DataError(
            tr(
                "{path} could not be read: {reason}. Check its permissions.",
                path=path,
                reason=error.strerror or error,
            )
        ) from error


def _unpacked(archive: zipfile.ZipFile, path: Path) -> Model:
    if _HEADER not in archive.namelist():
        raise _foreign(path)
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise _oversized(path)
    header = json.loads(archive.read(_HEADER))
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise _foreign(path)
    if header["version"] > VERSION:
        raise DataError(
            tr("{path} was made by a newer Evoke. Update Evoke, or calibrate again.", path=path)
        )
    model = Model(
        header["paradigm"],
        header["method"],
        tuple(header["channels"]),
        float(header["rate_hz"]),
        dict(header["settings"]),
        dict(header["scores"]),
        {name: _array(archive.read(f"{name}.npy")) for name in header["arrays"]},
        tuple(header["warnings"]),
    )
    texts = (model.paradigm, model.method, *model.channels, *model.warnings)
    if not all(isinstance(text, str) for text in texts) or not 0 < model.rate_hz < math.inf:
        raise ValueError("a field has the wrong type")
    return model


def _array(content: bytes) -> np.ndarray:
    """Unlike `numpy.load`, this allocates only what is there, whatever shape is declared."""
    stream = io.BytesIO(content)
    np.lib.format.read_magic(stream)
    shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(stream)
    values = np.frombuffer(content, dtype, offset=stream.tell())
    return values.reshape(shape, order="F" if fortran_order else "C").copy()


def _foreign(path: Path) -> DataError:
    return DataError(
        tr("{path} is not an Evoke model. Choose a file that calibration made.", path=path)
    )


def _oversized(path: Path) -> DataError:
    return DataError(
        tr("{path} is too large to be a model. Choose a file that calibration made.", path=path)
    )
