"""What a command hands back, and how it reports progress meanwhile."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Outcome:
    """`text` is printed for people; with `--json`, `data` is printed instead."""

    text: str = ""
    data: Mapping[str, Any] = field(default_factory=dict)
    status: int = 0


def say(progress: str) -> None:
    print(progress, file=sys.stderr, flush=True)
