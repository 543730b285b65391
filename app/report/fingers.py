"""SKELETON: its owner replaces this."""

from app.report.sections import Picture
from processing.recording import Recording


def recording_outcome(number: int, recording: Recording) -> str:
    return ""


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    return ()


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    return ()
