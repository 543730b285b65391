"""Loads Piper's voice, then answers each line `[text, path]` by writing that WAV file.

Lines are JSON. An answer is null, or why it failed. It ends when its standard input does.
"""

import json
import os
import sys
import wave

REPOSITORY = "rhasspy/piper-voices"
MODEL = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"


def _fetched(name: str) -> str:
    """Asks the network only for a file that is not here yet."""
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    cached = try_to_load_from_cache(REPOSITORY, name)
    return cached if isinstance(cached, str) else hf_hub_download(REPOSITORY, name)


def main() -> None:
    os.environ.update(HF_HUB_DISABLE_TELEMETRY="1", ORT_DISABLE_TELEMETRY="1")
    if sys.platform != "win32":
        os.nice(10)  # Flashes come first.
    answers, sys.stdout = sys.stdout, sys.stderr
    try:
        import onnxruntime
        from piper import PiperVoice

        onnxruntime.disable_telemetry_events()
        voice = PiperVoice.load(_fetched(MODEL), _fetched(f"{MODEL}.json"))
        for line in sys.stdin:
            text, path = json.loads(line)
            with wave.open(path, "wb") as file:
                file.setparams((1, 2, voice.config.sample_rate, 0, "NONE", ""))
                for sentence in voice.synthesize(text):
                    file.writeframes(sentence.audio_int16_bytes)
            print("null", file=answers, flush=True)
    except Exception as error:  # Whatever it was, the user is told and another voice speaks.
        reason = str(error).partition("\n")[0] or type(error).__name__
        print(json.dumps(reason), file=answers, flush=True)


if __name__ == "__main__":
    main()
