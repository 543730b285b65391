"""An outcome in words, and how much it matters."""

from dataclasses import dataclass
from typing import Literal

Level = Literal["info", "good", "warning", "problem"]


@dataclass(frozen=True)
class Notice:
    level: Level
    text: str
