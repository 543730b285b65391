"""Speech engines and audio drivers can crash or hang, so each runs as a program of its own."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from assets.translations import tr
from stimuli.errors import SpeechError

NO_CONSOLE_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def program(name: str) -> list[str]:
    """The command that starts a module of this folder."""
    return [sys.executable, "-P", str(Path(__file__).with_name(f"{name}.py"))]


def run(command: Sequence[str], patience_s: float, text: str = "", **variables: str) -> str:
    """What a command prints. `text` is its standard input, so no shell or option parser sees it."""
    try:
        done = subprocess.run(
            command,
            input=text,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=patience_s,
            env=os.environ | variables,
            creationflags=NO_CONSOLE_WINDOW,
        )
    except subprocess.TimeoutExpired:
        raise SpeechError(tr("no answer in {seconds:.0f} s", seconds=patience_s)) from None
    except OSError as error:
        raise SpeechError(f"{command[0]}: {error.strerror}") from error
    if done.returncode:
        reason = done.stderr.strip().rpartition("\n")[2]
        raise SpeechError(reason or tr("exit status {status}", status=done.returncode))
    return done.stdout
