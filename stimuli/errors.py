"""The error that stimuli raise for something the screen cannot show."""


class DisplayError(Exception):
    """A stimulus cannot be shown. The message names the cause and the remedy."""


class SpeechError(Exception):
    """One way of making or playing speech failed. The message says why."""
