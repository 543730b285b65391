"""What an amplifier, a replayed recording and the simulated subject have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from processing.markers import Marker
from processing.recording import Chunk, SignalInfo


class Source(ABC):
    """Gives microvolts stamped on Evoke's clock. One thread at a time uses a source."""

    exhausted: bool = False
    """True once a finite source has given everything."""

    warnings: tuple[str, ...] = ()
    """What the operator should know about this signal, known after `open`."""

    @abstractmethod
    def open(self) -> SignalInfo:
        """Connect, or raise `HardwareError` within a few seconds."""

    @abstractmethod
    def read(self, timeout_s: float) -> Chunk:
        """All that has arrived, with the source's own markers. Waits at most `timeout_s`."""

    def see(self, markers: Sequence[Marker]) -> None:  # noqa: B027
        """What the subject was just shown. Only a simulated subject takes notice."""

    def close(self) -> None:  # noqa: B027
        """Release the device. Safe to call twice, or after a failed `open`."""
