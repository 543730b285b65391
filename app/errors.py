"""Which errors are the user's to fix, and how to word them."""

from assets.translations import tr
from hardware.errors import HardwareError
from processing.errors import DataError
from stimuli.errors import DisplayError


class SessionError(Exception):
    """A request cannot be carried out. The message names the cause and the remedy."""


PLAIN_ERRORS = (SessionError, DataError, HardwareError, DisplayError, OSError)


def explain(error: BaseException) -> str:
    """One message for the user, whatever went wrong."""
    if isinstance(error, OSError):
        return tr(
            "{path}: {reason}. Check that the folder exists, is writable and has free space.",
            path=error.filename or tr("The disk"),
            reason=error.strerror or error,
        )
    if isinstance(error, PLAIN_ERRORS):
        return str(error)
    return tr(
        "Evoke met an unexpected fault ({kind}: {reason}). What was recorded is kept.",
        kind=type(error).__name__,
        reason=error,
    )
