"""Mixes prompts and sounds into one buffer, so that their spacing is exact to the sample."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stimuli.auditory.commands import Mark, Part, Rest, Say, Tone
from stimuli.auditory.prompts import speech
from stimuli.auditory.tones import RATE_HZ, tone

_READING_S = 0.06
"""The time left for each character of a prompt that is not spoken."""


@dataclass(frozen=True, eq=False)
class Passage:
    """`samples` is (n, 2) of 16 bits. `marks` pairs a sample's index with a marker's text."""

    samples: np.ndarray
    marks: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Mixer:
    """`volume` is at most 1. With no `language`, nothing is spoken."""

    headphones: bool = True
    volume: float = 0.5
    language: str | None = None

    def __call__(self, parts: Iterable[Part]) -> Passage:
        clips: list[tuple[int, np.ndarray]] = []
        marks, at = [], 0
        for part in parts:
            match part:
                case Mark(text):
                    marks.append((at, text))
                case Rest(length_s):
                    at += round(length_s * RATE_HZ)
                case Tone(place, count, length_s):
                    clips.append((at, clip := tone(place, count, self.headphones)))
                    at += max(round(length_s * RATE_HZ), len(clip))
                case Say(text) if self.language and text.strip():
                    clips.append((at, clip := speech(text, self.language)[:, None]))
                    at += len(clip)
                case Say(text):
                    at += round(_READING_S * len(text) * RATE_HZ)
        samples = np.zeros((at, 2), np.int16)
        for start, clip in clips:
            samples[start : start + len(clip)] = np.rint(clip * (32767 * self.volume))
        return Passage(samples, tuple(marks))
