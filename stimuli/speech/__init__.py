"""The writer's voice."""

from stimuli.speech.voice import ENGINES, Spoken, Voice

__all__ = ["ENGINES", "Spoken", "Voice"]
