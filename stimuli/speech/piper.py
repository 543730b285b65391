"""Piper's neural voice, kept loaded in another process."""

import json
import subprocess
import threading
import weakref
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from assets.translations import tr
from stimuli.errors import SpeechError
from stimuli.speech.programs import NO_CONSOLE_WINDOW, program

FIRST_PATIENCE_S = 300.0
"""The first sentence may have to wait for the voice to download."""
PATIENCE_S = 60.0


def piper_installed() -> bool:
    return all(map(find_spec, ("piper", "huggingface_hub")))


class Piper:
    """Starts on first use. After a failure it refuses at once, so that nobody waits twice."""

    def __init__(self) -> None:
        self._server: subprocess.Popen[bytes] | None = None
        self._failure: str | None = None
        self._turn = threading.Lock()

    def synthesise(self, text: str, path: Path) -> None:
        with self._turn:
            self._failure = self._failure or self._ask(json.dumps([text, str(path)]))
        if self._failure:
            raise SpeechError(self._failure)

    def _ask(self, request: str) -> str | None:
        patience_s = PATIENCE_S if self._server else FIRST_PATIENCE_S
        server = self._server = self._server or self._start()
        assert server.stdin and server.stdout
        watchdog = threading.Timer(patience_s, server.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            server.stdin.write(f"{request}\n".encode())
            server.stdin.flush()
            answer: str | None = json.loads(server.stdout.readline())
        except (OSError, ValueError):
            answer = tr("it stopped answering")
        finally:
            watchdog.cancel()
        return answer

    def _start(self) -> subprocess.Popen[bytes]:
        server = subprocess.Popen(
            program("piper_server"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=NO_CONSOLE_WINDOW,
        )
        weakref.finalize(self, _stop, server)
        return server


def _stop(server: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), server:
        server.kill()
