"""Keeps one unbroken stream going to a sink, and stamps its markers by the sink's clock."""

import math
from collections import deque
from collections.abc import Callable

import numpy as np

from assets.translations import tr
from processing.markers import Marker
from stimuli.auditory.clock import AudioClock
from stimuli.auditory.commands import UNDERRUN
from stimuli.auditory.mixing import Passage
from stimuli.auditory.sinks import Sink, output_lost
from stimuli.auditory.tones import RATE_HZ, TONE_SAMPLES
from stimuli.errors import DisplayError

STALLED_S = 4.0
MOST_UNDERRUNS, UNDERRUNS_WITHIN_S = 3, 60.0
_FADE_SAMPLES = 240


class Player:
    """Between passages it plays silence, which keeps the card awake and its clock known.

    `latency_s` is the time from the card's count to the ear. `copy`, once set, is given every
    sample that the sink takes.
    """

    def __init__(
        self,
        sink: Sink,
        clock: Callable[[], float],
        latency_s: float = 0.0,
    ) -> None:
        self.copy: Callable[[np.ndarray], None] | None = None
        self._sink, self._clock, self._latency_s = sink, clock, latency_s
        self._audio_clock = AudioClock()
        self._unwritten = np.zeros((0, 2), np.int16)
        self._written = 0
        self._marks: deque[tuple[int, str]] = deque()
        self._played_s, self._moved_s = 0.0, math.inf
        self._underruns_s: deque[float] = deque(maxlen=MOST_UNDERRUNS + 1)

    def play(self, passage: Passage) -> None:
        start = self._written + len(self._unwritten)
        self._marks.extend((start + at, text) for at, text in passage.marks)
        self._unwritten = np.concatenate([self._unwritten, passage.samples])

    def hush(self) -> None:
        """What the sink already has is still played and marked, and a tone is let finish."""
        kept = TONE_SAMPLES + _FADE_SAMPLES
        while self._marks and self._marks[-1][0] >= self._written:
            kept = min(kept, self._marks.pop()[0] - self._written)
        rest = self._unwritten[:kept]
        fade = (np.arange(len(rest))[::-1, None] / _FADE_SAMPLES).clip(max=1)
        self._unwritten = (rest * fade).astype(np.int16)

    def step(self) -> list[Marker]:
        """Top the sink up, and give the markers of what has been heard since the last step."""
        starved = self._written > 0 and self._sink.starved()
        played_s, now_s = self._sink.played_s(), self._clock()
        self._follow(played_s, now_s)
        broken = self._break_off(now_s) if starved or self._audio_clock.slipped else []
        self._top_up()
        return broken + self._heard(min(played_s * RATE_HZ, self._written), now_s)

    def close(self) -> None:
        self._sink.close()

    def _top_up(self) -> None:
        block = np.zeros((max(0, self._sink.room()), 2), np.int16)
        block[: len(self._unwritten)] = self._unwritten[: len(block)]
        taken = self._sink.write(block)
        self._unwritten, self._written = self._unwritten[taken:], self._written + taken
        if self.copy:
            self.copy(block[:taken])

    def _heard(self, played: float, now_s: float) -> list[Marker]:
        markers = []
        while self._marks and self._marks[0][0] < played:
            time_s = self._audio_clock.time_s(self._marks[0][0] / RATE_HZ) + self._latency_s
            if time_s > now_s:
                break
            markers.append(Marker(time_s, self._marks.popleft()[1]))
        return markers

    def _follow(self, played_s: float, now_s: float) -> None:
        """A card that has not begun to play, or has stopped, says nothing of its clock."""
        self._moved_s = min(self._moved_s, now_s)
        if played_s > self._played_s:
            self._played_s, self._moved_s = played_s, now_s
            self._audio_clock.read(played_s, now_s)
        elif now_s - self._moved_s > STALLED_S:
            raise output_lost()

    def _break_off(self, now_s: float) -> list[Marker]:
        """The time of what is under way is no longer known, so none of it may be marked."""
        self._audio_clock = AudioClock()
        if not self._marks:
            return []
        self.hush()
        self._marks.clear()
        times_s = self._underruns_s
        times_s.append(now_s)
        if len(times_s) > MOST_UNDERRUNS and now_s - times_s[0] < UNDERRUNS_WITHIN_S:
            raise DisplayError(
                tr(
                    "The sound keeps breaking off. Close other programs, or use wired "
                    "headphones, then press Resume."
                )
            )
        return [Marker(now_s, UNDERRUN)]
