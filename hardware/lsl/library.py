"""Loads pylsl when it is first needed, so that files work where liblsl does not."""

import uuid
from typing import Any

from assets.translations import tr
from hardware.errors import HardwareError

EVOKE_ID = "evoke:"
"""Begins the source id of every stream that any Evoke publishes."""
OWN_ID = f"{EVOKE_ID}{uuid.uuid4().hex}:"
"""Begins the source id of every stream that this process publishes."""
OF_SIGNAL = "/markers"
"""Follows a signal's source id in those of the markers that Evoke publishes with it."""
BUFFER_S = 900
"""How far a consumer may fall behind before liblsl drops samples."""


def load_pylsl() -> Any:
    try:
        import pylsl
    except (ImportError, OSError, RuntimeError) as error:
        raise HardwareError(
            tr(
                "Streams need the liblsl library, which did not load. Reinstall it with "
                "`pip install --force-reinstall pylsl`. Recordings and the simulated subject "
                "work without it."
            )
        ) from error
    return pylsl
