"""Plays what it is told to, and shows what the sounds mean. The screen never moves with them."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import Marker
from stimuli.auditory.commands import COPY_START, UNDERRUN, Board, Hush, Mark, Play, Say
from stimuli.auditory.mixing import Mixer, Passage
from stimuli.auditory.player import Player
from stimuli.auditory.sinks import Silence, Sink, SoundCard, no_output
from stimuli.auditory.wav import WavCopy
from stimuli.errors import DisplayError, SpeechError
from stimuli.rehearsal import SAMPLE_TEXT, Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter


class AuditoryScene(Rehearsed[Board]):
    """If it `must_be_heard`, it refuses to run without a sound output or a voice.

    All that it plays also goes to `copy_path`, if there is one.
    """

    def __init__(
        self,
        mixer: Mixer,
        latency_s: float = 0.0,
        must_be_heard: bool = True,
        copy_path: Path | None = None,
    ) -> None:
        self._mixer, self._latency_s = mixer, latency_s
        self._must_be_heard, self._copy_path = must_be_heard, copy_path
        self._board = Board()
        self._mixing: deque[Future[Passage]] = deque()
        self._copy: WavCopy | None = None

    def begin(self, refresh_hz: float) -> None:
        pass

    def open_sound(self, clock: Callable[[], float], real_time: bool) -> tuple[str, ...]:
        warnings = []
        try:
            self._mixer([Say(tr("Yes"))])
        except SpeechError as error:
            warnings.append(self._tolerated(_no_voice(error)))
            self._mixer = replace(self._mixer, language=None)
        sink: Sink
        try:
            if not real_time:
                raise no_output()
            sink = SoundCard()
        except DisplayError as error:
            warnings.append(self._tolerated(error))
            sink = Silence(clock)
        self._real_time = real_time
        self._player = Player(sink, clock, self._latency_s)
        # Speech takes longer to make than the sound card can wait.
        self._studio = ThreadPoolExecutor(1)
        return tuple(warnings)

    def handle(self, command: object) -> None:
        match command:
            case Board():
                self._board = command
            case Hush():
                self._drop_unmixed()
                self._player.hush()
            case Play(parts):
                if self._copy_path and not self._copy:
                    self._copy = self._player.copy = WavCopy(self._copy_path)
                    self._player.play(self._mixer([Mark(COPY_START)]))
                self._mixing.append(self._studio.submit(self._mixer, parts))

    def heard(self) -> Sequence[Marker]:
        while self._mixing and (self._mixing[0].done() or not self._real_time):
            try:
                self._player.play(self._mixing.popleft().result())
            except SpeechError as error:
                raise _no_voice(error) from error
        markers = self._player.step()
        if any(marker.text == UNDERRUN for marker in markers):
            self._drop_unmixed()
        return markers

    def close_sound(self) -> None:
        self._player.close()
        self._studio.shutdown(wait=False, cancel_futures=True)
        if self._copy:
            self._copy.close()

    def advance(self, frame: int) -> Sequence[Marker]:
        return ()

    def appearance(self) -> Board:
        return self._board

    def _likely_looks(self) -> Iterator[Board]:
        yield from (Board(text) for text in (SAMPLE_TEXT, tr("Paused")))
        groups = (" ".join(ascii_uppercase[first : first + 5]) for first in range(0, 26, 5))
        yield Board(SAMPLE_TEXT, tuple(groups), marked=0)

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Board) -> None:
        from stimuli.auditory.painting import paint_board

        paint_board(painter, width, height, look)

    def _drop_unmixed(self) -> None:
        while self._mixing:
            self._mixing.pop().cancel()

    def _tolerated(self, error: DisplayError) -> str:
        if self._must_be_heard:
            raise error
        return str(error)


def _no_voice(error: SpeechError) -> DisplayError:
    return DisplayError(
        tr("{reason} To do without, turn off the spoken prompts.", reason=str(error))
    )
