"""Says a text aloud, or saves it as sound where it cannot be heard."""

import os
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory, mkstemp

from assets.sounds import write_alarm
from assets.translations import tr
from stimuli.errors import SpeechError
from stimuli.speech import system
from stimuli.speech.piper import Piper, piper_installed
from stimuli.speech.programs import program, run

ENGINES = ("system", "piper")
PLAYER_PATIENCE_S = 20.0
"""Allowed beyond the sound's own length."""


@dataclass(frozen=True)
class Spoken:
    """`path` holds what could not be played. `problem` is for the operator, even if `aloud`."""

    aloud: bool
    path: Path | None
    problem: str | None


class Voice:
    """Its methods block until the sound is over, never raise, and may run in any thread.

    The alarm does not wait for a sentence that another thread is saying. `folder` receives the
    sounds that cannot be played.
    """

    def __init__(self, language: str = "en", engine: str = "system", folder: Path = Path()) -> None:
        self._language, self._engine, self._folder = language, engine, folder
        self._piper = Piper()

    def say(self, text: str) -> Spoken:
        if not (words := plain(text)):
            return Spoken(False, None, tr("There is nothing to say yet."))
        return self._sound("speech", lambda path: self._synthesise(words, path))

    def alarm(self) -> Spoken:
        """The call for help, which needs no synthesiser."""
        return self._sound("alarm", write_alarm)

    def _sound(self, name: str, write: Callable[[Path], str | None]) -> Spoken:
        try:
            with TemporaryDirectory(prefix="evoke-", ignore_cleanup_errors=True) as scratch:
                path = Path(scratch, f"{name}.wav")
                remark = write(path)
                if not system.duration_s(path):
                    return Spoken(False, None, tr("There is nothing to say yet."))
                if not (silence := _play(path)):
                    return Spoken(True, None, remark)
                kept = self._keep(path)
        except SpeechError as error:
            return Spoken(False, None, str(error))
        except OSError as error:
            problem = tr(
                "The sound could be neither played nor saved ({reason}). Check the speakers, and "
                "that the disk has room.",
                reason=error,
            )
            return Spoken(False, None, problem)
        saved = tr("The sound is saved in {path}.", path=kept)
        return Spoken(False, kept, " ".join(filter(None, (remark, silence, saved))))

    def _synthesise(self, text: str, path: Path) -> str | None:
        """Says why, if the voice is not the chosen one."""
        remark = None
        if self._engine != "system" and not (remark := self._ask_piper(text, path)):
            return None
        system.synthesise(text, self._language, path)
        return remark

    def _ask_piper(self, text: str, path: Path) -> str | None:
        if self._engine not in ENGINES:
            return tr("There is no voice called {name}, so the system's spoke.", name=self._engine)
        if self._language != "en":
            return tr("Piper speaks only English here, so the system's voice spoke.")
        if not piper_installed():
            return tr(
                "Piper is not installed, so the system's voice spoke. To add it, run: "
                'pip install ".[speech]"'
            )
        try:
            self._piper.synthesise(text, path)
        except (SpeechError, OSError) as error:
            return tr(
                "Piper failed ({reason}), so the system's voice spoke. Piper needs the internet "
                "the first time, to download its voice.",
                reason=error,
            )
        return None

    def _keep(self, sound: Path) -> Path:
        """Copy it under a new name, for its owner only."""
        for folder in (*reversed(self._folder.parents), self._folder):
            if not folder.is_dir():
                folder.mkdir(mode=0o700, exist_ok=True)
        prefix = f"{datetime.now():%Y-%m-%d_%H%M%S}_{sound.stem}_"
        handle, name = mkstemp(".part", prefix, self._folder)
        draft = Path(name)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(sound.read_bytes())
            return draft.rename(draft.with_suffix(".wav"))
        finally:
            draft.unlink(missing_ok=True)


def plain(text: str) -> str:
    """Synthesisers take control characters and `[[...]]` for commands."""
    letters = (" " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text)
    return " ".join(re.sub(r"\[(?=\[)", "[ ", "".join(letters)).split())


def _play(path: Path) -> str | None:
    """Why it was not heard, or None."""
    patience_s = system.duration_s(path) + PLAYER_PATIENCE_S
    try:
        printed = run([*program("player"), str(path)], patience_s)
    except SpeechError as error:
        return tr("The sound could not be played ({reason}). Run evoke doctor.", reason=error)
    if "played" in printed.split():
        return None
    return tr("There is no sound output. Connect speakers or headphones to hear sounds.")
