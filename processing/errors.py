"""The error that processing raises for data it cannot use."""


class DataError(ValueError):
    """A recording, model or option is unusable. The message names the cause and the remedy."""
