"""Reads the small text files that people edit, as their editors save them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from assets.translations import tr
from processing.errors import DataError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DEEP_KEY = re.compile(
    r"""(?:^|[{,\[])(?:[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.){100}""",
    re.MULTILINE,
)


def read_text(path: Path, max_bytes: int = 2**20, fallback: str | None = None) -> str:
    """Decoded by its byte-order mark, or as UTF-8, or else as `fallback`. Lines end in `\\n`."""
    with path.open("rb") as file:
        content = file.read(max_bytes + 1)
    if len(content) > max_bytes:
        raise DataError(tr("It is too large: the limit is {size:.0f} kB.", size=max_bytes / 1000))
    marked = (name for mark, name in _ENCODINGS.items() if content.startswith(mark))
    try:
        text = content.decode(next(marked, "utf-8-sig"))
    except UnicodeDecodeError:
        if not fallback:
            raise _unknown_encoding() from None
        text = content.decode(fallback, errors="replace")
    if text[:2].count("\0") == 1:  # UTF-16 without its mark.
        raise _unknown_encoding()
    return re.sub(r"\r{0,2}\n|\r", "\n", text)


def parsed_toml(text: str) -> dict[str, Any]:
    """Raises `ValueError`, and nothing else."""
    try:
        # tomllib takes memory by the square of a dotted key's depth.
        if not _DEEP_KEY.search(text):
            return _loaded(text)
    except RecursionError:
        pass
    raise ValueError(tr("Its values are nested too deeply"))


def plainly_spaced(text: str) -> str:
    """French keyboards and word processors put in no-break spaces."""
    return text.replace("\u00a0", " ").replace("\u202f", " ")


def _loaded(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        if (plain := plainly_spaced(text)) == text:
            raise
    return parsed_toml(plain)


def _unknown_encoding() -> DataError:
    return DataError(tr("Its text encoding is unknown. Save it as UTF-8."))
