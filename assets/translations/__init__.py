"""Every sentence that a user reads passes through `tr`, keyed by its English wording.

A language is a TOML file here, of lines `"English" = "translation"`. The choice is kept in
`EVOKE_LANGUAGE`, so that child processes speak it too.
"""

import os
import tomllib
from functools import cache
from importlib.resources import files

LANGUAGES = {"en": "English", "fr": "Français"}
_VARIABLE = "EVOKE_LANGUAGE"


def language() -> str:
    """The chosen language, or else the system's, or else English."""
    for variable in (_VARIABLE, "LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable, "")[:2].lower():
            return name if name in LANGUAGES else "en"
    return "en"


def set_language(name: str) -> None:
    os.environ[_VARIABLE] = name


@cache
def catalogue(name: str) -> dict[str, str]:
    if name == "en":
        return {}
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def tr(english: str, /, **values: object) -> str:
    """The sentence in the user's language, with its `{named}` fields filled in."""
    return catalogue(language()).get(english, english).format(**values)
