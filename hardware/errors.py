"""The error that hardware raises for a file, stream or disk it cannot use."""


class HardwareError(Exception):
    """A file, stream or disk is unusable. The message names the cause and the remedy."""
