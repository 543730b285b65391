"""Keeps text from running as a formula when a spreadsheet opens a CSV file."""

import re

# Spreadsheets skip blanks before a formula, and some take the full-width signs too. Text that
# already starts with apostrophes gets one more, so that `original` can tell the two apart.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def inert(text: str) -> str:
    """`=1+1` gives `'=1+1`. Harmless text is unchanged. Not for numbers: `-1` would become text."""
    return f"'{text}" if _FORMULA.match(text) else text


def original(cell: str) -> str:
    """Undoes `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
