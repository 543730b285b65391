"""The most that a header may claim. A file beyond these is refused before it is read."""

from pathlib import Path

from assets.translations import tr
from hardware.errors import HardwareError

MOST_CHANNELS = 2048
RATES_HZ = (1.0, 100_000.0)
MOST_HEADER_BYTES = 4 * 2**20


def check_claims(
    path: Path, *, channels: int = 1, rate_hz: float = RATES_HZ[0], header_bytes: int = 0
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
