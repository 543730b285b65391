"""Spoken prompts as samples, so that they share a buffer and a clock with the sounds."""

import wave
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from stimuli.auditory.tones import RATE_HZ
from stimuli.errors import SpeechError
from stimuli.speech import system
from stimuli.speech.voice import plain

_PEAK = 0.6
_AUDIBLE_SHARE = 0.005


@lru_cache(maxsize=96)
def speech(text: str, language: str) -> np.ndarray:
    """(samples,) at `RATE_HZ`, without the silence around it. Raises `SpeechError`."""
    try:
        with TemporaryDirectory(prefix="evoke-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, "prompt.wav")
            system.synthesise(plain(text), language, path)
            with wave.open(str(path)) as file:
                rate_hz, channels = file.getframerate(), file.getnchannels()
                samples = np.frombuffer(file.readframes(file.getnframes()), "<i2")[::channels]
    except OSError as error:
        raise SpeechError(str(error)) from error
    sizes = np.abs(samples, dtype=float)
    audible = np.flatnonzero(sizes > _AUDIBLE_SHARE * sizes.max(initial=0))
    if not audible.size:
        return np.zeros(0, np.float32)
    # Whole tenths of a second keep the transforms quick.
    tenths = 10 * (audible[-1] - audible[0]) // rate_hz + 1
    spectrum = np.fft.rfft(samples[audible[0] : audible[-1] + 1], tenths * rate_hz // 10)
    resampled = np.fft.irfft(spectrum, tenths * RATE_HZ // 10)
    return (_PEAK * resampled / np.abs(resampled).max()).astype(np.float32)
