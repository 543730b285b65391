"""The text at the head of a BCI2000 file: its layout, states and parameters."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from hardware.formats.limits import check_claims

_VALUE_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
_QUANTITY = re.compile(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)(.*)")


@dataclass(frozen=True)
class Header:
    """`states` gives each state's first bit and width; `parameters` each one's encoded words."""

    size: int
    channel_count: int
    state_bytes: int
    value_type: str
    states: dict[str, tuple[int, int]]
    parameters: dict[str, list[str]]

    def items(self, name: str) -> list[str]:
        """A list parameter's values."""
        count, words = _dimension(self.parameters.get(name) or ["0"])
        return [_decoded(word) for word in words[:count]]

    def matrix(self, name: str) -> list[list[str]]:
        """A matrix parameter's rows; none if it is absent, or holds further matrices."""
        rows, words = _dimension(self.parameters.get(name) or ["0", "0"])
        columns, words = _dimension(words)
        if not 0 < rows * columns <= len(words) or words[0] == "{":
            return []
        cells = [_decoded(word) for word in words[: rows * columns]]
        return [cells[at : at + columns] for at in range(0, len(cells), columns)]


def read_header(path: Path) -> Header:
    """Raises ValueError for what is no BCI2000 header, as do the methods of `Header`."""
    with path.open("rb") as file:
        layout = dict(re.findall(r"(\w+)=\s*(\S+)", file.readline(512).decode("latin-1").lower()))
        size, channel_count = int(layout.get("headerlen", "")), int(layout.get("sourcech", ""))
        check_claims(path, channels=channel_count, header_bytes=size)
        state_bytes = int(layout.get("statevectorlen") or layout.get("statevectorlength", ""))
        if size < file.tell() or not 0 <= state_bytes < 2**16:
            raise ValueError("impossible sizes")
        lines = file.read(size - file.tell()).decode("latin-1").split("\n")
    states, parameters = {}, {}
    for words in map(str.split, lines):
        if len(words) > 2 and words[2].endswith("="):
            parameters[words[2][:-1]] = words[3:]
        elif len(words) == 5 and all(word.isdecimal() for word in words[1:]):
            states[words[0]] = (8 * int(words[3]) + int(words[4]), int(words[1]))
    value_type = _VALUE_TYPES.get(layout.get("dataformat", "int16"))
    if not value_type or not parameters.get("SamplingRate"):
        raise ValueError("no format or no rate")
    return Header(size, channel_count, state_bytes, value_type, states, parameters)


def quantity(word: str) -> tuple[float, str]:
    """`0.1muV` gives 0.1 and `muV`."""
    match = _QUANTITY.fullmatch(word)
    if not match or not math.isfinite(float(match[1])):
        raise ValueError("not a number")
    return float(match[1]), match[2]


def _dimension(words: list[str]) -> tuple[int, list[str]]:
    """A size, given as a number or as labels in brackets, and the words after it."""
    if not words or words[0].startswith("-"):
        raise ValueError("not a size")
    if closing := {"{": "}", "[": "]"}.get(words[0]):
        end = words.index(closing)
        return end - 1, words[end + 1 :]
    return int(words[0]), words[1:]


def _decoded(word: str) -> str:
    if word in ("%", "%0", "%00"):
        return ""
    word = word.replace("%%", "%25")
    try:
        return unquote(word, errors="strict")
    except UnicodeDecodeError:
        return unquote(word, "latin-1")
