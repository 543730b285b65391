"""An amplifier's LSL stream, or one that `evoke replay` or `evoke simulate` publishes."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assets.translations import tr
from hardware.channels import Channel
from hardware.clock import now_s
from hardware.errors import HardwareError
from hardware.lsl.discovery import Discovery, StreamListing
from hardware.lsl.inlets import Inlet, MarkerInlets
from hardware.lsl.library import EVOKE_ID, OF_SIGNAL
from hardware.lsl.limits import StreamRefused, check_listing
from hardware.lsl.outlets import markers_name
from hardware.sources.source import Source
from hardware.stream_header import StreamHeader
from hardware.timeline import FIRST_SAMPLES_S, QUIET_S, Timeline
from processing.recording import Chunk, SignalInfo

__all__ = ["LslSource", "StreamListing", "find_streams"]

_TURN_S = 0.01
_GATHER_S = 0.003
"""The least time between two chunks. Single samples would cost far more, all the way down."""
_LOOK_EVERY_S = 0.25
_NAMESAKES_S = 0.6
"""Namesakes answer the same query, which reaches known peers 0.5 s late (resolver_impl.cpp)."""
_ANSWER_S = 4.0


def find_streams(timeout_s: float = 1.5) -> list[StreamListing]:
    """The signals, without marker streams, that answer within `timeout_s`."""
    discovery = Discovery()
    time.sleep(timeout_s)
    return [listing for listing in discovery.streams() if listing.is_signal]


class LslSource(Source):
    """The signal `name` with the markers of `NAME-markers`, or with `all_markers` of any stream.

    `channels` names the rows in place of the stream's header, `auxiliary` says which of them are
    not EEG, and `scale` corrects a wrongly declared unit.
    """

    def __init__(
        self,
        name: str,
        uid: str | None = None,
        timeout_s: float = 5.0,
        *,
        all_markers: bool = False,
        channels: Sequence[str] = (),
        auxiliary: Sequence[str] = (),
        scale: float = 1.0,
    ) -> None:
        self._name, self._uid, self._timeout_s = name, uid, timeout_s
        self._all_markers = all_markers
        self._channels, self._auxiliary, self._scale = channels, auxiliary, scale
        self._discovery: Discovery | None = None
        self._inlet: Inlet | None = None
        self._told: set[str] = set()
        self._read_s = -np.inf
        self._markers = MarkerInlets(self._wants_markers)

    def open(self) -> SignalInfo:
        try:
            return self._open()
        except BaseException:
            self.close()
            raise

    def read(self, timeout_s: float) -> Chunk:
        deadline_s = now_s() + timeout_s
        while True:
            self._look_around()
            self._tell_refusal()
            if (early_s := min(self._read_s + _GATHER_S, deadline_s) - now_s()) > 0:
                time.sleep(early_s)
            self._pull(max(0.0, min(_TURN_S, deadline_s - now_s())))
            chunk = self._timeline.take()
            markers = tuple(
                replace(marker, time_s=self._timeline.restamper.marker(marker.time_s))
                for marker in self._markers.drain()
            )
            if chunk or markers or now_s() >= deadline_s:
                return replace(chunk, markers=markers)

    def close(self) -> None:
        # pylsl releases a connection when the last reference to it goes.
        self._discovery = self._inlet = None
        self._markers = MarkerInlets(self._wants_markers)

    def _open(self) -> SignalInfo:
        self._discovery = Discovery()
        streams = self._search(self._discovery)
        self._listing = self._chosen(streams)
        check_listing(self._listing)
        self._first_seen_s = {each.identity: -np.inf for each in streams}
        # Markers first: a replay starts to play once its signal has a consumer.
        self._markers.follow(streams, _ANSWER_S)
        self._inlet = Inlet(self._listing)
        self._header = self._header_of(self._inlet)
        montage = replace(self._header, channels=self._named(self._header.channels)).montage()
        self._gains = montage.gains[:, None].copy()
        self._gains[montage.info.eeg_rows] *= self._scale
        self._markers.wait_for_clocks(1.0)
        self._inlet.connect(_ANSWER_S)
        # Evoke's own stamps are even already, and far ahead in a fast replay.
        trusted = self._listing.source_id.startswith(EVOKE_ID)
        self._timeline = Timeline(montage.info, trusted=trusted)
        self._looked_s = now_s()
        self.warnings = (*montage.warnings, *self._first_impressions())
        return montage.info

    def _search(self, discovery: Discovery) -> list[StreamListing]:
        deadline_s = now_s() + self._timeout_s
        while now_s() < deadline_s and not any(map(self._is_asked_for, discovery.streams())):
            time.sleep(5 * _TURN_S)
        time.sleep(_NAMESAKES_S)
        return discovery.streams()

    def _is_asked_for(self, listing: StreamListing) -> bool:
        return listing.is_signal and listing.name == self._name and self._uid in (None, listing.uid)

    def _chosen(self, streams: list[StreamListing]) -> StreamListing:
        matches = [each for each in streams if self._is_asked_for(each)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise HardwareError(
                tr(
                    "Several streams are called {name}: {streams}. Choose one by its uid.",
                    name=self._name,
                    streams="; ".join(map(_worded, matches)),
                )
            )
        message = tr(
            "No signal stream called {name} was found. Start the amplifier's LSL program, and "
            "check that it is on the same network and that the firewall lets both through.",
            name=self._name,
        )
        if others := [_worded(each) for each in streams if each.is_signal]:
            message += " " + tr("These were found: {streams}.", streams="; ".join(others))
        raise HardwareError(message)

    def _header_of(self, inlet: Inlet) -> StreamHeader:
        silent = HardwareError(
            tr(
                "The stream {name} was found but does not answer. Restart its program, and check "
                "that the firewall lets TCP and UDP through.",
                name=self._name,
            )
        )
        try:
            header = inlet.header(_ANSWER_S)
        except (RuntimeError, ValueError) as error:
            raise silent from error
        inlet.measure_clock(_ANSWER_S)
        if inlet.offset_s is None:
            raise silent
        return header

    def _named(self, channels: tuple[Channel, ...]) -> tuple[Channel, ...]:
        if self._channels and len(self._channels) != len(channels):
            raise HardwareError(
                tr(
                    "The stream {name} has {count} channels, but {given} names were given. "
                    "Give one name for each channel.",
                    name=self._name,
                    count=len(channels),
                    given=len(self._channels),
                )
            )
        if self._channels:
            pairs = zip(self._channels, channels, strict=True)
            channels = tuple(Channel(label, "", each.unit) for label, each in pairs)
        names = replace(self._header, channels=channels).montage().info.channels
        return tuple(
            replace(each, kind="aux") if {name, each.label} & set(self._auxiliary) else each
            for name, each in zip(names, channels, strict=True)
        )

    def _first_impressions(self) -> list[str]:
        """Judges the first samples, which are kept for the first `read`."""
        deadline_s = now_s() + FIRST_SAMPLES_S
        while not self._timeline.can_be_judged and now_s() < deadline_s:
            self._pull(_TURN_S)
        if self._inlet and self._inlet.refusal:
            raise self._inlet.refusal
        warnings = list(self._timeline.first_impressions())
        if self._timeline.restamper.shift_s:
            warnings.append(
                tr(
                    "The stream is not stamped on the LSL clock, so Evoke stamps it anew. "
                    "Calibrate and spell with the same set-up."
                )
            )
        return warnings

    def _pull(self, timeout_s: float) -> None:
        if self._inlet is None:
            raise HardwareError(tr("The stream {name} is not connected.", name=self._name))
        values, stamps_s = self._inlet.drain(timeout_s)
        if stamps_s.size:
            self._read_s = now_s()
        self._timeline.add(values.T * self._gains, stamps_s)

    def _tell_refusal(self) -> None:
        """Each is raised once: what has not been refused goes on."""
        refusal = (self._inlet and self._inlet.refusal) or self._markers.refusal
        if refusal and str(refusal) not in self._told:
            self._told.add(str(refusal))
            raise StreamRefused(str(refusal))

    def _look_around(self) -> None:
        if self._discovery is None or now_s() - self._looked_s < _LOOK_EVERY_S:
            return
        self._looked_s = now_s()
        streams = self._discovery.streams()
        for listing in streams:
            if listing.name == self._name:
                self._first_seen_s.setdefault(listing.identity, self._looked_s)
        self._markers.follow(streams)
        if self._timeline.silent_s > QUIET_S:
            self._reconnect(streams)

    def _reconnect(self, streams: list[StreamListing]) -> None:
        """liblsl finds a sender again only by its source id, which many lack or make up anew."""
        ours = self._listing
        if any(each.identity == ours.identity for each in streams):
            return
        for listing in streams:
            if (listing.name, listing.host) != (ours.name, ours.host) or not listing.is_signal:
                continue
            # A namesake that ran beside our stream is another amplifier, on another head.
            if self._first_seen_s[listing.identity] < self._timeline.heard_s - QUIET_S:
                continue
            if self._timeline.latest_s > now_s():
                raise HardwareError(
                    tr("The replay {name} has begun again. Connect to it anew.", name=self._name)
                )
            inlet = Inlet(listing)
            header = self._header_of(inlet)
            if (header.channels, header.rate_hz) != (self._header.channels, self._header.rate_hz):
                raise HardwareError(
                    tr(
                        "The stream {name} is back with other channels or another rate. "
                        "Restore its settings, or connect to it anew.",
                        name=self._name,
                    )
                )
            self._inlet, self._listing = inlet, listing
            self._markers.follow(streams, _ANSWER_S)
            inlet.connect()
            return

    def _wants_markers(self, name: str, listing: StreamListing) -> bool:
        if listing.source_id.startswith(EVOKE_ID) and OF_SIGNAL in listing.source_id:
            return listing.source_id.startswith(self._listing.source_id + OF_SIGNAL)
        return self._all_markers or name == markers_name(self._name)


def _worded(listing: StreamListing) -> str:
    return tr(
        "{name} on {host}, {count} channels at {rate:g} Hz, uid {uid}",
        name=listing.name,
        host=listing.host,
        count=listing.channel_count,
        rate=listing.rate_hz,
        uid=listing.uid,
    )
