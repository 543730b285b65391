"""The most that a file may claim. A file beyond these is refused before it is read."""

from pathlib import Path

from assets.translations import tr
from hardware.errors import HardwareError

MOST_CHANNELS = 2048
RATES_HZ = (1.0, 100_000.0)
MOST_HEADER_BYTES = 4 * 2**20
MOST_CHUNK_BYTES = 256 * 2**20
MOST_MARKERS = 2_000_000
MOST_STREAMS = 256
MOST_EXPANSION = 100
SMALL_BYTES = 32 * 2**20
"""Up to this size a file may expand as it likes: a short flat signal compresses a thousandfold."""
MOST_STAMP_S = 1e10
"""Beyond Unix time. Larger stamps are too coarse to tell samples apart."""


def check_claims(
    path: Path,
    *,
    channels: int = 1,
    rate_hz: float = RATES_HZ[0],
    header_bytes: int = 0,
    chunk_bytes: int = 0,
    markers: int = 0,
    streams: int = 0,
) -> None:
    if not 1 <= channels <= MOST_CHANNELS:
        raise HardwareError(
            tr(
                "{path} claims {count} channels, and Evoke reads 1 to {most}. "
                "If it is not damaged, export fewer channels.",
                path=path,
                count=channels,
                most=MOST_CHANNELS,
            )
        )
    if not RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
        raise HardwareError(
            tr(
                "{path} would have a rate of {rate:g} Hz, and Evoke reads {least:g} to {most:g} "
                "Hz. Check the file's header, or give a text file's rate with --rate HZ.",
                path=path,
                rate=rate_hz,
                least=RATES_HZ[0],
                most=RATES_HZ[1],
            )
        )
    if header_bytes > MOST_HEADER_BYTES:
        raise HardwareError(
            tr(
                "{path} has a header or a line of more than {most} MiB, which is too long for a "
                "recording. Check the name, or copy the file again.",
                path=path,
                most=MOST_HEADER_BYTES // 2**20,
            )
        )
    if chunk_bytes > MOST_CHUNK_BYTES:
        raise HardwareError(
            tr(
                "{path} claims more than {most} MiB in one piece. "
                "If it is not damaged, export it again in shorter records.",
                path=path,
                most=MOST_CHUNK_BYTES // 2**20,
            )
        )
    if markers > MOST_MARKERS:
        raise HardwareError(
            tr(
                "{path} claims more than {most} markers. If it is not damaged, export a part of "
                "it, or leave out a noisy trigger channel.",
                path=path,
                most=MOST_MARKERS,
            )
        )
    if streams > MOST_STREAMS:
        raise HardwareError(
            tr(
                "{path} claims more than {most} streams. If it is not damaged, export fewer.",
                path=path,
                most=MOST_STREAMS,
            )
        )


def check_expansion(path: Path, *, stored_bytes: int, expanded_bytes: float) -> None:
    """For what is compressed, and for samples that a file claims without storing them."""
    if expanded_bytes > max(SMALL_BYTES, MOST_EXPANSION * stored_bytes):
        raise HardwareError(
            tr(
                "{path} would expand to more than {most} times its size, which no recording does. "
                "If it is not damaged, export it uncompressed, with one rate and no skips.",
                path=path,
                most=MOST_EXPANSION,
            )
        )
