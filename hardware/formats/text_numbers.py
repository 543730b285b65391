"""Numbers and times as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime

_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-"}
_NOISE = str.maketrans({"−": "-", **dict.fromkeys("'’\u00a0\u202f")})
_SPACE_IN_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}
_CLOCK = re.compile(r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)")


def number(cell: str, decimal_comma: bool) -> float:
    """NaN for a missing value. Raises ValueError for text, and for `1.234` among decimal commas."""
    text = _SPACE_IN_THOUSANDS.sub("", unicodedata.normalize("NFKC", cell.translate(_NOISE)))
    text = text.strip()
    if text.lower() in _MISSING:
        return math.nan
    if "," in text and "." in text:
        group = min(",.", key=text.rfind)
        if not _GROUPED[group].fullmatch(text[: max(map(text.rfind, ",."))]):
            raise ValueError(cell)
        text = text.replace(group, "")
    elif _GROUPED["." if decimal_comma else ","].fullmatch(text):
        if decimal_comma:
            raise ValueError(cell)
        text = text.replace(",", "")
    return float(text.replace(",", "."))


def is_text(cell: str) -> bool:
    try:
        number(cell, decimal_comma=False)
    except ValueError:
        return True
    return False


def is_number(cell: str) -> bool:
    """False for text, and for a missing value."""
    return not is_text(cell) and cell.strip().lower() not in _MISSING


def uses_decimal_comma(cells: Iterable[str]) -> bool:
    numbers = [cell.strip() for cell in cells if is_number(cell)]
    commas = [text for text in numbers if text.rfind(",") > text.rfind(".")]
    has_points = any(text.rfind(".") > text.rfind(",") for text in numbers)
    return any(not has_points or not _GROUPED[","].fullmatch(text) for text in commas)


def seconds(cell: str) -> float:
    """A time of day, or an ISO 8601 date and time. Raises ValueError for anything else."""
    if clock := _CLOCK.fullmatch(cell.strip()):
        return 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
    moment = datetime.fromisoformat(cell.strip())
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
