"""A child process that can neither block its parent nor outlive it."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from typing import Protocol

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_HANG_UP = object()
_MESSAGE_BYTES = 1000
MOST_BACKLOG_BYTES = 512 * 2**20
"""Half an hour of 64 channels at 1 kHz."""


class Port(Protocol):
    """The session's end of a worker or a display, whether or not it has its own process."""

    def send(self, message: object) -> None: ...

    def receive(self) -> list[object]: ...

    def close(self) -> None: ...


class Ended:
    """The last thing received from a child whose process has gone."""


class Child:
    """Runs `body(connection, *arguments)` in a spawned process.

    Threads carry the messages, so sending never waits. `wake` is called as each one arrives.
    A child that leaves `most_backlog_bytes` unread is ended; `weigh` gives a message's bulk.
    """

    def __init__(
        self,
        body: Callable[..., None],
        *arguments: object,
        wake: Callable[[], None] = lambda: None,
        weigh: Callable[[object], int] = lambda message: 0,
        most_backlog_bytes: int = MOST_BACKLOG_BYTES,
    ) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        # Pickled by hand, so that the child imports numpy only after limiting its threads.
        work = pickle.dumps((body, arguments))
        self._process = context.Process(target=_bootstrap, args=(theirs, work), daemon=True)
        self._process.start()
        theirs.close()
        self.pid = self._process.pid
        self._wake, self._weigh = wake, weigh
        self._room_bytes, self._counting = most_backlog_bytes, threading.Lock()
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._inbox: SimpleQueue[object] = SimpleQueue()
        self._threads = [
            threading.Thread(target=carry, daemon=True) for carry in (self._write, self._read)
        ]
        for thread in self._threads:
            thread.start()

    def send(self, message: object) -> None:
        if self._make_room(-_MESSAGE_BYTES - self._weigh(message)) < 0:
            self._process.kill()
        self._outbox.put(message)

    def receive(self, timeout_s: float = 0.0) -> list[object]:
        """All that has arrived, after waiting at most `timeout_s` for the first."""
        messages = []
        with suppress(Empty):
            messages.append(self._inbox.get(timeout=timeout_s))
            while True:
                messages.append(self._inbox.get_nowait())
        return messages

    def close(self) -> None:
        """End the process at once. Children hold nothing that is not safe to lose."""
        self._process.kill()
        self._process.join()
        self._outbox.put(_HANG_UP)
        for thread in self._threads:
            thread.join()
        self._connection.close()

    def _write(self) -> None:
        while (message := self._outbox.get()) is not _HANG_UP:
            with suppress(OSError):
                self._connection.send(message)
            self._make_room(_MESSAGE_BYTES + self._weigh(message))

    def _make_room(self, more_bytes: int) -> int:
        with self._counting:
            self._room_bytes += more_bytes
            return self._room_bytes

    def _read(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self._inbox.put(self._connection.recv())
                self._wake()
        self._inbox.put(Ended())
        self._wake()


def _bootstrap(connection: Connection, work: bytes) -> None:
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    sys.stdout = sys.stderr  # The parent's standard output may be JSON.
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    body, arguments = pickle.loads(work)
    with suppress(EOFError, ConnectionError):
        body(connection, *arguments)


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
