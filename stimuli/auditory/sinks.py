"""Where the samples go: to the sound card, or nowhere."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from assets.translations import tr
from stimuli.auditory.tones import RATE_HZ
from stimuli.errors import DisplayError

BUFFER_S = 0.3
"""A frame may be this late before the sound breaks; and a hush takes this long to be heard."""
_SAMPLE_BYTES = 4


class Sink(Protocol):
    def room(self) -> int:
        """How many samples it would take now."""

    def write(self, samples: np.ndarray) -> int:
        """Give it (n, 2) samples of 16 bits. Returns how many it took."""

    def played_s(self) -> float:
        """How much it has played, by its own clock."""

    def starved(self) -> bool:
        """Whether it has run out of samples."""

    def close(self) -> None:
        """Fall silent at once."""


class Silence:
    """Takes samples at the clock's pace, and plays nothing."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock, self._start_s, self._taken = clock, clock(), 0

    def room(self) -> int:
        return int(self.played_s() * RATE_HZ) - self._taken

    def write(self, samples: np.ndarray) -> int:
        self._taken += len(samples)
        return len(samples)

    def played_s(self) -> float:
        return self._clock() - self._start_s

    def starved(self) -> bool:
        return False

    def close(self) -> None:
        pass


class SoundCard:
    """The system's default output. It needs Qt's events to be handled."""

    def __init__(self) -> None:
        try:
            from PyQt6.QtMultimedia import QAudioFormat, QAudioSink, QMediaDevices
        except ImportError as error:
            raise DisplayError(
                tr(
                    "There is no sound, because Qt's sound does not load ({reason}). Install the "
                    "system package that holds the missing library.",
                    reason=error,
                )
            ) from error
        device = QMediaDevices.defaultAudioOutput()
        if device.isNull():
            raise no_output()
        wanted = QAudioFormat()
        wanted.setSampleRate(RATE_HZ)
        wanted.setChannelCount(2)
        wanted.setSampleFormat(QAudioFormat.SampleFormat.Int16)
        self._sink = QAudioSink(device, wanted)
        self._sink.setBufferSize(round(BUFFER_S * RATE_HZ) * _SAMPLE_BYTES)
        stereo = device.preferredFormat().channelCount() >= 2
        if not stereo or (stream := self._sink.start()) is None:
            raise DisplayError(
                tr(
                    "{device} cannot play stereo sound at 48 kHz. Choose another output in the "
                    "system's settings.",
                    device=device.description(),
                )
            )
        self._stream = stream

    def room(self) -> int:
        return self._sink.bytesFree() // _SAMPLE_BYTES

    def write(self, samples: np.ndarray) -> int:
        from PyQt6 import sip

        # Qt deletes the stream when its device goes away.
        if sip.isdeleted(self._stream) or self._sink.state().name == "StoppedState":
            raise output_lost()
        return max(0, self._stream.write(samples.tobytes())) // _SAMPLE_BYTES

    def played_s(self) -> float:
        return self._sink.processedUSecs() / 1e6

    def starved(self) -> bool:
        return self._sink.bytesFree() >= self._sink.bufferSize()

    def close(self) -> None:
        self._sink.reset()
        self._sink.stop()


def no_output() -> DisplayError:
    return DisplayError(
        tr("There is no sound output. Connect speakers or headphones to hear sounds.")
    )


def output_lost() -> DisplayError:
    return DisplayError(
        tr("The sound output has stopped. Check the headphones or speakers, then press Resume.")
    )
