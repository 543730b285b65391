"""What the user can say of a recording where its file is silent or wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hardware.errors import HardwareError


@dataclass(frozen=True)
class ReadOptions:
    """`marker_names` maps foreign markers to Evoke's, and `rate_hz` is a text file's rate.

    `unit` is what the stored EEG values are in, whatever the file says: `V`, `mV`, `uV`, `nV`,
    or the microvolts in one count, as text. `scale` multiplies the EEG after that.
    """

    marker_names: Mapping[str, str] = field(default_factory=dict)
    scale: float = 1.0
    rate_hz: float | None = None
    unit: str | None = None


class NeedsOption(HardwareError):
    """The file opens once the user gives `option`, which is `rate` or `unit`."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message)
        self.option = option

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        """Lets the error cross from a worker process."""
        return type(self), (str(self), self.option)
