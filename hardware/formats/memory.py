"""Whether a recording's samples fit in this computer's memory."""

import re
from pathlib import Path

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.contents import Description


def check_room(path: Path, found: Description) -> None:
    """Linux grants memory that it does not have, and kills the process that goes on to use it."""
    try:
        report = Path("/proc/meminfo").read_text("ascii")
    except OSError:
        return
    free_kib = re.findall(r"(?:MemAvailable|SwapFree): *(\d+)", report)
    if len(free_kib) == 2 and _needed_bytes(found) > 1024 * sum(map(int, free_kib)):
        raise too_large(path, found)


def too_large(path: Path, found: Description) -> HardwareError:
    return HardwareError(
        tr(
            "{path} needs {size:.1f} GB of memory, which is more than is free. "
            "Close other programs, or open it on a computer with more memory.",
            path=path,
            size=_needed_bytes(found) / 1e9,
        )
    )


def _needed_bytes(found: Description) -> int:
    return found.samples * (4 * len(found.info.channels) + 8)
