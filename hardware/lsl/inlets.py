"""Takes samples and markers from LSL streams."""

import socket
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from hardware.clock import now_s
from hardware.lsl import limits
from hardware.lsl.discovery import StreamListing
from hardware.lsl.library import EVOKE_ID, OWN_ID, load_pylsl
from hardware.lsl.limits import Allowance, StreamRefused
from hardware.stream_header import TIMED_KIND, TIMED_SUFFIX, StreamHeader, marker_of
from processing.markers import Marker

_PULL_SAMPLES = 1024
"""A pull leaves the rest queued, and with `as_numpy` gives arrays of its own (pylsl's inlet.py)."""
_DRAIN_SAMPLES, _DRAIN_VALUES = 2**16, 2**22
"""A drain ends here, so that no sender can keep it going."""
_SAME_CLOCK_S = 0.02
_MEASURE_EVERY_S = 0.25
_MEASURING_S = 3.0
_FORGET_S = 60.0


class Inlet:
    """One stream, with its stamps moved to this computer's clock.

    pylsl's timeout and lost-stream errors are both a `RuntimeError` (util.py). Raises
    `StreamRefused` for a stream that claims too much. `refusal` says that one has sent too much.
    """

    def __init__(self, listing: StreamListing) -> None:
        limits.check_listing(listing)
        self.listing = listing
        self.offset_s: float | None = None
        self.lost = self.flooded = False
        self.refusal: StreamRefused | None = None
        self._is_local = listing.host == socket.gethostname()
        self._made_s = self._measured_s = now_s()
        count = listing.channel_count
        per_s = limits.fastest_hz(count) if listing.is_signal else limits.MOST_MARKERS_PER_S
        self._allowance = Allowance(per_s, self._made_s)
        # A recovering inlet keeps what it has received when its sender goes; another drops it.
        self._inlet: Any = load_pylsl().StreamInlet(
            listing.handle, limits.buffer_s(count, listing.rate_hz), recover=True, as_numpy=True
        )
        self.measure_clock()

    def header(self, timeout_s: float) -> StreamHeader:
        """Raises `RuntimeError` if the sender does not answer."""
        xml = self._inlet.info(timeout_s).as_xml()
        limits.check_header(self.listing, xml)
        return StreamHeader.from_xml(xml)

    def connect(self, timeout_s: float = 0.0) -> None:
        """Ask for samples from now on. After a timeout, liblsl goes on trying."""
        with suppress(RuntimeError):
            self._inlet.open_stream(timeout_s)

    def measure_clock(self, timeout_s: float = 0.0) -> None:
        """liblsl measures in the background; its first answer takes eight probes, or 0.64 s."""
        if self.lost:
            return
        self._measured_s = now_s()
        try:
            offset_s = self._inlet.time_correction(timeout_s)
        except RuntimeError:
            if self.offset_s is None and self._is_local and now_s() - self._made_s > _MEASURING_S:
                self.offset_s = 0.0
        else:
            # On one computer the clock is shared, and the measurement is nothing but noise.
            self.offset_s = 0.0 if self._is_local and abs(offset_s) < _SAME_CLOCK_S else offset_s

    def drain(self, timeout_s: float = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """What has come of a signal, once anything has: values (n, channels) and stamps (n,).

        Call `header` first: liblsl's first chunk would wait for it without any timeout
        (stream_inlet_impl.h).
        """
        self._keep_up()
        count = self.listing.channel_count
        values, stamps_s = [np.empty((0, count), np.int8)], [np.empty(0)]
        for _ in range(min(_DRAIN_SAMPLES, _DRAIN_VALUES // count) // _PULL_SAMPLES):
            if self.offset_s is None or self.lost:
                time.sleep(timeout_s)
                break
            try:
                pulled, pulled_s = self._inlet.pull_chunk(timeout_s, _PULL_SAMPLES, min_samples=1)
            except RuntimeError:
                self.lost = True
                break
            values.append(pulled)
            stamps_s.append(pulled_s + self.offset_s)
            self._count(pulled_s.size)
            if pulled_s.size < _PULL_SAMPLES:
                break
            timeout_s = 0.0
        return np.concatenate(values), np.concatenate(stamps_s)

    def drain_markers(self) -> list[Marker]:
        """One at a time, which needs no header, and so cannot hang on a sender that has gone."""
        self._keep_up()
        markers = []
        for _ in range(_DRAIN_SAMPLES):
            if self.offset_s is None or self.lost:
                break
            try:
                values, stamp_s = self._inlet.pull_sample(0.0)
            except RuntimeError:
                self.lost = True
                break
            if values is None:
                break
            size = sum(map(len, values)) + len(values) if self.listing.is_text else values.nbytes
            if size > limits.MOST_MARKER_BYTES:
                self.refusal = limits.long_marker_refusal(self.listing)
            else:
                markers.append(marker_of(stamp_s + self.offset_s, values, self.listing.kind))
            self._count(max(1.0, size / limits.MARKER_BYTES))
        return markers

    def _keep_up(self) -> None:
        at_s = now_s()
        self._allowance.renew(at_s)
        if self.offset_s is None or at_s - self._measured_s > _MEASURE_EVERY_S:
            self.measure_clock()

    def _count(self, samples: float) -> None:
        if self.listing.source_id.startswith(EVOKE_ID):  # A replay may run at any speed.
            return
        self._allowance.left -= samples
        if self._allowance.left < 0:
            self.lost = self.flooded = True
            self.refusal = limits.flood_refusal(self.listing)
            self._inlet = None  # Lets go of the connection, and of all that is queued.


class MarkerInlets:
    """Follows marker streams as they come and go. Never one that this process publishes.

    `refusal` is the latest reason why markers were left out.
    """

    def __init__(self, wanted: Callable[[str, StreamListing], bool]) -> None:
        """`wanted` is asked with a stream's name, less the suffix of a timed twin."""
        self.refusal: StreamRefused | None = None
        self._wanted = wanted
        self._inlets: dict[tuple[str, str, str], Inlet] = {}
        self._seen_s: dict[tuple[str, str, str], float] = {}

    def follow(self, streams: Iterable[StreamListing], timeout_s: float = 0.0) -> None:
        for listing in filter(self._takes, streams):
            if listing.identity not in self._inlets:
                try:
                    self._inlets[listing.identity] = Inlet(listing)
                except StreamRefused as refusal:
                    self.refusal = refusal
                    continue
                self._inlets[listing.identity].connect(timeout_s)
            self._seen_s[listing.identity] = now_s()
        for identity, inlet in list(self._inlets.items()):
            if (inlet.lost and not inlet.flooded) or now_s() - self._seen_s[identity] > _FORGET_S:
                del self._inlets[identity], self._seen_s[identity]

    def wait_for_clocks(self, timeout_s: float) -> None:
        for inlet in self._inlets.values():
            inlet.measure_clock(timeout_s)

    def drain(self) -> list[Marker]:
        markers = []
        for inlet in self._inlets.values():
            markers += inlet.drain_markers()
            self.refusal, inlet.refusal = inlet.refusal or self.refusal, None
        return markers

    def _takes(self, listing: StreamListing) -> bool:
        if not listing.is_markers or listing.source_id.startswith(OWN_ID):
            return False
        if listing.kind == TIMED_KIND:
            return self._wanted(listing.name.removesuffix(TIMED_SUFFIX), listing)
        has_timed_twin = listing.source_id.startswith(EVOKE_ID)
        return not has_timed_twin and self._wanted(listing.name, listing)
