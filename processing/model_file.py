"""A calibrated model, and its file: a zip of JSON and arrays that never holds code."""

import io
import json
import math
import tokenize
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from assets.translations import tr
from processing.atomic import replacing
from processing.errors import DataError
from processing.model_limits import MAX_ARRAYS, MAX_HEADER_BYTES, check_values, excess, excess_text

FORMAT = "evoke-model"
VERSION = 1
MAX_BYTES = 128 * 2**20
_HEADER = "model.json"
_DIRECTORY_ENTRY = b"PK\x01\x02"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    tokenize.TokenError,
    ArithmeticError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    SyntaxError,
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
    if reason := _excess(model) or _above(tr("the size in bytes"), len(content), MAX_BYTES):
        raise DataError(
            tr(
                "The model is too large to keep: {reason}. Use fewer channels or trials.",
                reason=reason,
            )
        )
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
    # zipfile lists every entry before it can be asked how many there are. A few more than there
    # are arrays may be counted, where their bytes happen to spell the signature.
    if (entries := content.count(_DIRECTORY_ENTRY)) > 2 * MAX_ARRAYS:
        raise _oversized(path, excess_text(tr("the number of arrays"), entries - 1, MAX_ARRAYS))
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
            _require_within(path, tr("the size in bytes"), path.stat().st_size, MAX_BYTES)
            file.seek(0)
            return file.read()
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
    unpacked = sum(member.file_size for member in archive.infolist())
    _require_within(path, tr("the size in bytes"), unpacked, MAX_BYTES)
    header_size = archive.getinfo(_HEADER).file_size
    _require_within(path, tr("the header's size in bytes"), header_size, MAX_HEADER_BYTES)
    header = json.loads(
        _member(archive, _HEADER), parse_float=_finite, parse_int=_whole, parse_constant=_finite
    )
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise _foreign(path)
    if header["version"] > VERSION:
        raise DataError(
            tr("{path} was made by a newer Evoke. Update Evoke, or calibrate again.", path=path)
        )
    names = dict.fromkeys(_texts(header["arrays"]))
    paradigm, method = _texts([header["paradigm"], header["method"]])
    model = Model(
        paradigm,
        method,
        _texts(header["channels"]),
        float(header["rate_hz"]),
        {**header["settings"]},
        {**header["scores"]},
        {name: _array(_member(archive, f"{name}.npy"), path) for name in names},
        _texts(header["warnings"]),
    )
    if model.rate_hz <= 0:
        raise ValueError("the rate is not positive")
    if reason := _excess(model):
        raise _oversized(path, reason)
    check_values(model.settings, model.arrays, model.paradigm)
    return model


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    """No more than the member declares: zipfile keeps to a size only if given one, in deflate."""
    member = archive.getinfo(name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("the compression is unknown")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _array(content: bytes, path: Path) -> np.ndarray:
    """Unlike `numpy.load`, this allocates only what is there, whatever shape is declared."""
    stream = io.BytesIO(content)
    np.lib.format.read_magic(stream)
    shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(stream)
    # An empty array takes no room, but a decoder may allocate by its other sides.
    claimed = dtype.itemsize * math.prod(max(side, 1) for side in shape)
    _require_within(path, tr("an array's size in bytes"), claimed, MAX_BYTES)
    if dtype.kind not in "biufc" or min(shape, default=0) < 0:
        raise ValueError("expected an array of numbers")
    values = np.frombuffer(content, dtype, offset=stream.tell())
    return values.reshape(shape, order="F" if fortran_order else "C").copy()


def _texts(values: object) -> tuple[str, ...]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise TypeError("expected a list of texts")
    return tuple(values)


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError("a number is not finite")
    return number


def _whole(text: str) -> int:
    _finite(text)
    return int(text)


def _excess(model: Model) -> str | None:
    return excess(len(model.channels), model.rate_hz, model.settings, model.arrays)


def _above(name: str, claimed: int, limit: int) -> str | None:
    return excess_text(name, claimed, limit) if claimed > limit else None


def _require_within(path: Path, name: str, claimed: int, limit: int) -> None:
    if reason := _above(name, claimed, limit):
        raise _oversized(path, reason)


def _foreign(path: Path) -> DataError:
    return DataError(
        tr("{path} is not an Evoke model. Choose a file that calibration made.", path=path)
    )


def _oversized(path: Path, reason: str) -> DataError:
    return DataError(
        tr(
            "{path} is too large to be a model: {reason}. Choose a file that calibration made.",
            path=path,
            reason=reason,
        )
    )
