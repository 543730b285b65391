"""Finds the streams on the network."""

from dataclasses import dataclass, field
from typing import Any

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.lsl.library import load_pylsl
from hardware.stream_header import is_markers, is_signal

FORGET_AFTER_S = 3.0
"""liblsl asks once a second, or every 1.75 s if it has known peers (resolver_impl.cpp)."""


@dataclass(frozen=True)
class StreamListing:
    """A stream as it announces itself. `uid` tells apart streams of the same name."""

    name: str
    host: str
    rate_hz: float
    channel_count: int
    uid: str
    kind: str = ""
    source_id: str = ""
    is_text: bool = False
    handle: Any = field(default=None, repr=False, compare=False)

    @property
    def is_signal(self) -> bool:
        return is_signal(self.rate_hz, self.is_text, self.kind)

    @property
    def is_markers(self) -> bool:
        return not self.is_signal and is_markers(self.is_text, self.kind, self.channel_count)

    @property
    def identity(self) -> tuple[str, str, str]:
        """Stays the same when liblsl itself reconnects to a restarted sender."""
        return self.name, self.host, self.source_id or self.uid


class Discovery:
    """Keeps looking in the background, for as long as it exists."""

    def __init__(self) -> None:
        self._pylsl = load_pylsl()
        try:
            self._resolver = self._pylsl.ContinuousResolver(forget_after=FORGET_AFTER_S)
        except RuntimeError as error:
            raise HardwareError(
                tr("Evoke cannot look for streams. Check that the network is switched on.")
            ) from error

    def streams(self) -> list[StreamListing]:
        listings = [
            StreamListing(
                info.name(),
                info.hostname(),
                info.nominal_srate(),
                info.channel_count(),
                info.uid(),
                info.type(),
                info.source_id(),
                info.channel_format() == self._pylsl.cf_string,
                info,
            )
            for info in self._resolver.results()
        ]
        return sorted(listings, key=lambda each: (each.name, each.host, each.uid))
