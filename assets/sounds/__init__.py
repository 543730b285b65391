"""Evoke's sounds, synthesised from a few notes each."""

import struct
import wave
from dataclasses import dataclass
from math import exp, sin, tau
from pathlib import Path

RATE_HZ = 44100
LOUDNESS = 0.22
ATTACK_S = 0.005


@dataclass(frozen=True)
class Note:
    """A chime that dies away, and whose pitch ends at `glide` times what it began with."""

    onset_s: float
    duration_s: float
    pitch_hz: float
    glide: float = 1.0
    held: bool = False
    """Keeps its strength to the end instead."""


SOUNDS = {
    "shot": (Note(0.0, 0.18, 880.0, glide=0.35),),
    "hit": (Note(0.0, 0.35, 659.3), Note(0.08, 0.5, 987.8)),
    # It begins after the last hit has rung.
    "finish": (
        Note(0.4, 0.4, 523.3),
        Note(0.54, 0.4, 659.3),
        Note(0.68, 0.4, 784.0),
        Note(0.82, 1.0, 1046.5),
    ),
}
ALARM = tuple(Note(0.25 * beat, 0.22, (1568.0, 1046.5)[beat % 2], held=True) for beat in range(16))
"""The call for help: two high tones in turn, which small speakers carry well."""
ALARM_LOUDNESS = 0.85


def write_sound(name: str, path: Path) -> None:
    """Write one of `SOUNDS` as a 16-bit mono WAV file."""
    _write_notes(SOUNDS[name], LOUDNESS, path)


def write_alarm(path: Path) -> None:
    _write_notes(ALARM, ALARM_LOUDNESS, path)


def _write_notes(notes: tuple[Note, ...], loudness: float, path: Path) -> None:
    samples = [0.0] * (1 + round(RATE_HZ * max(note.onset_s + note.duration_s for note in notes)))
    for note in notes:
        first, count = int(note.onset_s * RATE_HZ), int(note.duration_s * RATE_HZ)
        phase = 0.0
        for index in range(count):
            gone = index / count
            phase += tau * note.pitch_hz * note.glide**gone / RATE_HZ
            # An envelope that starts and ends at zero does not click.
            fading = min(1, 20 * (1 - gone)) if note.held else exp(-3 * gone) * (1 - gone)
            envelope = min(1, index / (ATTACK_S * RATE_HZ)) * fading
            samples[first + index] += envelope * (sin(phase) + 0.25 * sin(2 * phase))
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE_HZ, len(samples), "NONE", ""))
        file.writeframes(
            struct.pack(f"={len(samples)}h", *(round(32767 * loudness * s) for s in samples))
        )
