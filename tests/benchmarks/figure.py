"""One row of the benchmark's table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """A measured value, beside its peer from the same run. `met` is None without a target."""

    name: str
    value: str
    peer: str = ""
    target: str = ""
    met: bool | None = None
