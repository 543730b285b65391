"""A stereo WAV file that grows as the sound is played, and opens after a crash."""

import os
import wave
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np

from assets.translations import tr
from stimuli.auditory.tones import RATE_HZ
from stimuli.errors import DisplayError


class WavCopy:
    """Never overwrites a file. Only its owner may read it, since it holds what was said."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with self._explained(), ExitStack() as opened:
            path.parent.mkdir(parents=True, exist_ok=True)
            file = opened.enter_context(open(path, "xb", opener=_private))
            self._wave = opened.enter_context(wave.open(file, "wb"))
            self._wave.setparams((2, 2, RATE_HZ, 0, "NONE", ""))
            self._opened = opened.pop_all()

    def __call__(self, samples: np.ndarray) -> None:
        """Append (n, 2) samples of 16 bits."""
        with self._explained():
            self._wave.writeframes(samples.tobytes())

    def close(self) -> None:
        with suppress(OSError):  # A full disk was reported by the write that met it.
            self._opened.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise DisplayError(
                tr(
                    "The sound could not be saved in {path} ({reason}). Make room on the disk.",
                    path=self._path,
                    reason=error.strerror or error,
                )
            ) from error


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
