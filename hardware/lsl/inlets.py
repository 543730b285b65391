"""Takes samples and markers from LSL streams, without ever waiting for them."""

import socket
from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from hardware.clock import now_s
from hardware.lsl.discovery import StreamListing
from hardware.lsl.library import BUFFER_S, EVOKE_ID, OWN_ID, load_pylsl
from hardware.stream_header import TIMED_KIND, TIMED_SUFFIX, StreamHeader, marker_of
from processing.markers import Marker

_PULL_SAMPLES = 1024
"""A pull leaves the rest queued, and with `as_numpy` gives arrays of its own (pylsl's inlet.py)."""
_SAME_CLOCK_S = 0.02
_MEASURING_S = 3.0
_FORGET_S = 60.0


class Inlet:
    """One stream, with its stamps moved to this computer's clock.

    pylsl's timeout and lost-stream errors are both a `RuntimeError` (util.py).
    """

    def __init__(self, listing: StreamListing) -> None:
        self.listing = listing
        self.offset_s: float | None = None
        self.lost = False
        self._is_local = listing.host == socket.gethostname()
        self._made_s = now_s()
        # A recovering inlet keeps what it has received when its sender goes; another drops it.
        self._inlet = load_pylsl().StreamInlet(
            listing.handle, BUFFER_S, recover=True, as_numpy=True
        )
        self.measure_clock()

    def header(self, timeout_s: float) -> StreamHeader:
        """Raises `RuntimeError` if the sender does not answer."""
        return StreamHeader.from_xml(self._inlet.info(timeout_s).as_xml())

    def connect(self, timeout_s: float = 0.0) -> None:
        """Ask for samples from now on. After a timeout, liblsl goes on trying."""
        with suppress(RuntimeError):
            self._inlet.open_stream(timeout_s)

    def measure_clock(self, timeout_s: float = 0.0) -> None:
        """liblsl measures in the background; its first answer takes eight probes, or 0.64 s."""
        try:
            offset_s = self._inlet.time_correction(timeout_s)
        except RuntimeError:
            if self.offset_s is None and self._is_local and now_s() - self._made_s > _MEASURING_S:
                self.offset_s = 0.0
        else:
            # On one computer the clock is shared, and the measurement is nothing but noise.
            self.offset_s = 0.0 if self._is_local and abs(offset_s) < _SAME_CLOCK_S else offset_s

    def drain(self) -> tuple[np.ndarray, np.ndarray]:
        """All of a signal that has come: values (n, channels) and stamps (n,).

        Call `header` first: liblsl's first chunk would wait for it without any timeout
        (stream_inlet_impl.h).
        """
        self.measure_clock()
        values, stamps_s = [np.empty((0, self.listing.channel_count), np.int8)], [np.empty(0)]
        while self.offset_s is not None and not self.lost:
            try:
                pulled, pulled_s = self._inlet.pull_chunk(0.0, _PULL_SAMPLES)
            except RuntimeError:
                self.lost = True
                break
            values.append(pulled)
            stamps_s.append(pulled_s + self.offset_s)
            if pulled_s.size < _PULL_SAMPLES:
                break
        return np.concatenate(values), np.concatenate(stamps_s)

    def drain_markers(self) -> list[Marker]:
        """One at a time, which needs no header, and so cannot hang on a sender that has gone."""
        self.measure_clock()
        markers = []
        while self.offset_s is not None and not self.lost:
            try:
                values, stamp_s = self._inlet.pull_sample(0.0)
            except RuntimeError:
                self.lost = True
                break
            if values is None:
                break
            markers.append(marker_of(stamp_s + self.offset_s, values, self.listing.kind))
        return markers


class MarkerInlets:
    """Follows marker streams as they come and go. Never one that this process publishes."""

    def __init__(self, wanted: Callable[[str, StreamListing], bool]) -> None:
        """`wanted` is asked with a stream's name, less the suffix of a timed twin."""
        self._wanted = wanted
        self._inlets: dict[tuple[str, str, str], Inlet] = {}
        self._seen_s: dict[tuple[str, str, str], float] = {}

    def follow(self, streams: Iterable[StreamListing], timeout_s: float = 0.0) -> None:
        for listing in filter(self._takes, streams):
            self._seen_s[listing.identity] = now_s()
            if listing.identity not in self._inlets:
                self._inlets[listing.identity] = Inlet(listing)
                self._inlets[listing.identity].connect(timeout_s)
        for identity, inlet in list(self._inlets.items()):
            if inlet.lost or now_s() - self._seen_s[identity] > _FORGET_S:
                del self._inlets[identity], self._seen_s[identity]

    def wait_for_clocks(self, timeout_s: float) -> None:
        for inlet in self._inlets.values():
            inlet.measure_clock(timeout_s)

    def drain(self) -> list[Marker]:
        return [marker for inlet in self._inlets.values() for marker in inlet.drain_markers()]

    def _takes(self, listing: StreamListing) -> bool:
        if not listing.is_markers or listing.source_id.startswith(OWN_ID):
            return False
        if listing.kind == TIMED_KIND:
            return self._wanted(listing.name.removesuffix(TIMED_SUFFIX), listing)
        has_timed_twin = listing.source_id.startswith(EVOKE_ID)
        return not has_timed_twin and self._wanted(listing.name, listing)
