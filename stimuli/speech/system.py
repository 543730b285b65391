"""The platform's own voice, with eSpeak NG from a Python package where it has none."""

import re
import sys
import wave
from collections.abc import Callable
from pathlib import Path

from assets.translations import tr
from stimuli.errors import SpeechError
from stimuli.speech.programs import program, run

PATIENCE_S = 30.0
WINDOWS_SCRIPT = (
    "$ErrorActionPreference = 'Stop'; Add-Type -AssemblyName System.Speech; "
    "$s = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    "$fits = { $_.Culture.TwoLetterISOLanguageName -eq $env:SPEECH_LANGUAGE }; "
    "$voices = @($s.Voice) + @($s.GetInstalledVoices() | ForEach-Object { $_.VoiceInfo }); "
    "$s.SelectVoice(@($voices | Where-Object $fits)[0].Name); "
    "$s.SetOutputToWaveFile($env:SPEECH_PATH); "
    "$reader = [IO.StreamReader]::new([Console]::OpenStandardInput(), [Text.Encoding]::UTF8); "
    "$s.Speak($reader.ReadToEnd()); $s.Dispose()"
)
MACOS_USUAL_VOICES = ("Samantha", "Daniel", "Thomas", "Amélie")
"""The alphabetical list starts with novelty voices."""


def synthesise(text: str, language: str, path: Path) -> str:
    """Write the speech to a WAV file, and name the synthesiser that did."""
    own: dict[str, tuple[str, Callable[[str, str, Path], None]]] = {
        "darwin": ("macOS", _macos),
        "win32": ("Windows", _windows),
    }
    reasons = []
    for name, write in (own.get(sys.platform, ("eSpeak NG", _espeak)), ("eSpeak NG", _bundled)):
        try:
            write(text, language, path)
            duration_s(path)
        except SpeechError as error:
            reasons.append(str(error))
        else:
            return name
    raise SpeechError(
        tr(
            "There is no voice for the language “{language}” ({reason}). Add one in the system's "
            "settings, or install espeak-ng.",
            language=language,
            reason="; ".join(reasons),
        )
    )


def duration_s(path: Path) -> float:
    try:
        with wave.open(str(path)) as file:
            return file.getnframes() / file.getframerate()
    except (OSError, EOFError, wave.Error) as error:
        raise SpeechError(tr("no sound was written")) from error


def _espeak(text: str, language: str, path: Path) -> None:
    run(["espeak-ng", "-v", language, "-b", "1", "-w", str(path), "--stdin"], PATIENCE_S, text)


def _bundled(text: str, language: str, path: Path) -> None:
    run([*program("bundled_espeak"), language, str(path)], PATIENCE_S, text)


def _macos(text: str, language: str, path: Path) -> None:
    listed = re.findall(r"^(.+?) +([a-z]{2,3})_\w+ +#", run(["say", "-v", "?"], PATIENCE_S), re.M)
    voices = [name for name, spoken in listed if spoken == language]
    if not voices:
        raise SpeechError(tr("macOS lists none"))
    voice = min(voices, key=lambda name: not name.startswith(MACOS_USUAL_VOICES))
    command = ["say", "-v", voice, "-o", str(path), "--data-format=LEI16@22050", "-f", "-"]
    run(command, PATIENCE_S, text)


def _windows(text: str, language: str, path: Path) -> None:
    command = ["powershell", "-NoProfile", "-NonInteractive", "-Command", WINDOWS_SCRIPT]
    run(command, PATIENCE_S, text, SPEECH_LANGUAGE=language, SPEECH_PATH=str(path))
