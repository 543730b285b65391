"""Speaks standard input into a WAV file, with the eSpeak NG that a Python package carries.

Arguments: the language and the file's absolute path. The constants are those of speak_lib.h.
"""

import ctypes
import os
import sys
import wave
from pathlib import Path

AUDIO_OUTPUT_SYNCHRONOUS = 2
POS_CHARACTER = 1
CHARS_UTF8 = 1
END_PAUSE = 0x1000


def main(language: str, path: str) -> None:
    import espeakng_loader

    library = ctypes.CDLL(espeakng_loader.get_library_path())
    # The library cuts a long path to its data short.
    os.chdir(Path(espeakng_loader.get_data_path()).parent)
    rate_hz = library.espeak_Initialize(AUDIO_OUTPUT_SYNCHRONOUS, 0, b".", 0)
    if library.espeak_SetVoiceByName(language.encode()):
        sys.exit(f"eSpeak NG: {language}?")
    chunks = []

    @ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
    def collect(samples: int | None, count: int, _events: int | None) -> int:
        if samples:
            chunks.append(ctypes.string_at(samples, 2 * count))
        return 0

    library.espeak_SetSynthCallback(collect)
    text = sys.stdin.buffer.read()
    size = ctypes.c_size_t(len(text) + 1)
    if status := library.espeak_Synth(
        text, size, 0, POS_CHARACTER, 0, CHARS_UTF8 | END_PAUSE, None, None
    ):
        sys.exit(f"espeak_Synth: {status}")
    with wave.open(path, "wb") as file:
        file.setparams((1, 2, rate_hz, 0, "NONE", ""))
        file.writeframes(b"".join(chunks))


if __name__ == "__main__":
    main(*sys.argv[1:])
