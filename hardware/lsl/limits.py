"""The most that a stream may claim and send. liblsl sizes its buffers from the claims."""

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.limits import MOST_CHANNELS, MOST_HEADER_BYTES, RATES_HZ
from hardware.lsl.discovery import StreamListing
from hardware.lsl.library import BUFFER_S

MOST_VALUES_PER_S = 5_000_000
"""Channels × rate. liblsl sets five seconds of them aside at once (data_receiver.cpp)."""
MOST_MARKER_BYTES = 64 * 2**10
MOST_MARKERS_PER_S = 2000
MARKER_BYTES = 256
"""A longer marker counts as several."""
_BURST_S = 10.0
_BUFFER_BYTES = 512 * 2**20
_SAMPLE_BYTES = 48
"""What liblsl needs to queue a sample, its values aside."""


class StreamRefused(HardwareError):
    """A stream went beyond a limit. It does not mend by itself."""


class Allowance:
    """So much a second. Up to `_BURST_S` of it may be saved, and a backlog is no flood."""

    def __init__(self, per_s: float, now_s: float) -> None:
        self._per_s, self._renewed_s = per_s, now_s
        self.left = _BURST_S * per_s

    def renew(self, now_s: float) -> None:
        earned = (now_s - self._renewed_s) * self._per_s
        self.left, self._renewed_s = min(self.left, _BURST_S * self._per_s) + earned, now_s


def check_listing(listing: StreamListing) -> None:
    count, rate_hz = listing.channel_count, listing.rate_hz
    least_hz = RATES_HZ[0] if listing.is_signal else 0.0
    if not (1 <= count <= MOST_CHANNELS and least_hz <= rate_hz <= fastest_hz(count)):
        raise StreamRefused(
            tr(
                "The stream {name} claims {count} channels at {rate:g} Hz. Evoke takes up to "
                "{channels} channels at {least:g} to {most:g} Hz, and {values:g} million values "
                "a second in all. Change the settings of its program.",
                name=listing.name,
                count=count,
                rate=rate_hz,
                channels=MOST_CHANNELS,
                least=RATES_HZ[0],
                most=RATES_HZ[1],
                values=MOST_VALUES_PER_S / 1e6,
            )
        )


def check_header(listing: StreamListing, xml: str) -> None:
    if len(xml) > MOST_HEADER_BYTES:
        raise StreamRefused(
            tr(
                "The stream {name} has a header of more than {most} MiB. Have its program "
                "describe it more briefly.",
                name=listing.name,
                most=MOST_HEADER_BYTES // 2**20,
            )
        )


def fastest_hz(channel_count: int) -> float:
    return min(RATES_HZ[1], MOST_VALUES_PER_S / channel_count)


def buffer_s(channel_count: int, rate_hz: float) -> int:
    """`BUFFER_S`, or as much of it as fits in memory."""
    bytes_per_s = max(rate_hz, 1.0) * (8 * channel_count + _SAMPLE_BYTES)
    return max(1, min(BUFFER_S, int(_BUFFER_BYTES / bytes_per_s)))


def flood_refusal(listing: StreamListing) -> StreamRefused:
    return StreamRefused(
        tr(
            "The stream {name} sends far more than Evoke can keep, and is no longer read. "
            "Check its program, then connect again.",
            name=listing.name,
        )
    )


def long_marker_refusal(listing: StreamListing) -> StreamRefused:
    return StreamRefused(
        tr(
            "The stream {name} sent a marker of more than {most} KiB, which was left out. "
            "Have its program send shorter ones.",
            name=listing.name,
            most=MOST_MARKER_BYTES // 2**10,
        )
    )
