"""Keeps a pipe's waiting out of the frame loop."""

from contextlib import suppress
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from threading import Thread


class Mailbox:
    """One thread reads and one writes, so a full pipe or a half-sent message delays no frame."""

    def __init__(self, connection: Connection) -> None:
        self.closed = False
        self._connection = connection
        self._incoming: SimpleQueue[object] = SimpleQueue()
        self._outgoing: SimpleQueue[object] = SimpleQueue()
        for work in (self._read, self._write):
            Thread(target=work, daemon=True).start()

    def send(self, message: object) -> None:
        self._outgoing.put(message)

    def receive(self, timeout_s: float = 0.0) -> object | None:
        try:
            return self._incoming.get(timeout=timeout_s)
        except Empty:
            return None

    def _read(self) -> None:
        try:
            with suppress(EOFError, OSError):
                while True:
                    self._incoming.put(self._connection.recv())
        finally:
            self.closed = True

    def _write(self) -> None:
        with suppress(OSError):
            while True:
                self._connection.send(self._outgoing.get())
